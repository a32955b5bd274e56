/* Keeps LLVM's later passes from doing harm with what our edits have opened to them. A check often
 * blocks an unsafe transformation. Where the check goes, a *shield* takes its place. */
#ifndef SR_TRANSFORM_EDIT_SHIELDS_H
#define SR_TRANSFORM_EDIT_SHIELDS_H

#include "bridge/bridge.h"
#include "transform/edit/edits.h"

typedef enum {
  SR_SHIELD_TRAPS = 1,
  SR_SHIELD_WAITS = 2,
  SR_SHIELD_LOOP_LOADS = 4, /* from being hoisted out of a loop */
  SR_SHIELD_ALL_LOADS = 8,  /* and out of their block */
  SR_SHIELD_STORES = 16,
} sr_shield_kind;

/* Call it before the edits are applied. Shields the traps that stay in the loops that they touch,
 * except where LLVM is free to move those already. */
void sr_shield_traps(const sr_graph *graph, sr_host *host, const sr_edits *edits);

/* Puts up shields of these kinds wherever a function needs them. `graph` needs only its flow.
 * Returns whether there were any. */
bool sr_shield(const sr_graph *graph, sr_host *host, unsigned kinds);

/* The instructions that write memory, but for those on the way to a failure. */
uint32_t sr_count_writers(const sr_graph *graph);
/* The edges into failures that may read memory, as a trap does not. */
uint32_t sr_count_reading_failures(LLVMValueRef function);

#endif
