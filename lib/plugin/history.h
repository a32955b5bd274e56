/* What the runs in one pipeline remember for each other, so that inlining does not multiply their
 * work. It decides when a proof is tried and where shields go, never whether a proof holds. */
#ifndef SR_PLUGIN_HISTORY_H
#define SR_PLUGIN_HISTORY_H

#include "analysis/prover/failed_goals.h"
#include "plugin/passes.h"

/* It belongs to one pipeline, and so to one thread. */
typedef struct sr_history {
  sr_failed_goals failed_goals;
  sr_map own_loops;      /* what kinds each function had before inlining, by a hash of its name */
  unsigned forced_loops; /* the kinds in functions that are inlined before they are optimised */
  sr_map unlowered;      /* the functions that sr_note_unlowered found, by that hash too */
  sr_map shields;        /* the kinds that are pending for a function, by that hash too */
  bool has_early_run;    /* LLVM's module inliner leaves no place for one */
} sr_history;

/* Call it before inlining. */
void sr_note_own_loops(sr_history *history, LLVMModuleRef module);

/* By node, whether it lies outside the loops that inlining brought in. Those have been through
 * LLVM's loop passes, so an early proof has no advantage over a late one. Null means all nodes. */
const bool *sr_find_fresh_nodes(const sr_history *history, const sr_graph *graph);

/* llvm.is.constant and llvm.objectsize become numbers only after the late module pass, so the
 * function pass must ask again where they are left. */
void sr_note_unlowered(sr_history *history, LLVMModuleRef module);
bool sr_was_unlowered(const sr_history *history, LLVMValueRef function);

/* Shields that a function is to get from a later run. */
void sr_set_pending_shields(sr_history *history, LLVMValueRef function, unsigned kinds);
unsigned sr_pending_shields(const sr_history *history, LLVMValueRef function);

#endif
