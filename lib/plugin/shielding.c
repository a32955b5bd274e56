/* Late, LLVM has made its use of `dereferenceable`, and the stale promises can all go, once the
 * guards have used the others. Early they
 * go only if the edits removed a write, which may be what kept a load in its loop. Traps are in
 * danger only while indvars is still to come. */
#include "plugin/shielding.h"

#include "bridge/regions.h"
#include "ir/build.h"
#include "ir/calls.h"
#include "plugin/history.h"
#include "transform/edit/shields.h"

/* Beside the kinds that are pending for an early run: a late run has changed the function, or has
 * since the last sr_pass_shield. */
enum { CHANGED_LATE = SR_SHIELD_STORES << 1, CHANGED_AGAIN = CHANGED_LATE << 1 };

static void defer_shields(const sr_run *run, LLVMValueRef function, unsigned kinds) {
  sr_set_pending_shields(run->history, function,
                         kinds | sr_pending_shields(run->history, function));
}

void sr_note_late_change(LLVMValueRef function, const sr_run *run) {
  if (run->stage == SR_LATE) defer_shields(run, function, CHANGED_LATE | CHANGED_AGAIN);
}

bool sr_pass_shield(LLVMValueRef function, const sr_run *run) {
  if (!run->history) return false; /* by name, as in a printed pipeline */
  unsigned pending = sr_pending_shields(run->history, function);
  unsigned kinds = pending & CHANGED_AGAIN ? SR_SHIELD_WAITS | SR_SHIELD_ALL_LOADS : 0;
  if (pending & CHANGED_LATE && run->link_follows) kinds |= SR_SHIELD_TRAPS;
  if (!kinds) return false;
  sr_set_pending_shields(run->history, function, pending & ~CHANGED_AGAIN);
  sr_arena arena = {0};
  bool changed = sr_shield(sr_graph_build_flow(&arena, function), run->host, kinds);
  sr_arena_free(&arena);
  if (changed) sr_llvm_forget(run->host, function);
  return changed;
}

/* A function without loops may become part of its callers' loops. */
static void pass_on(const sr_graph *graph, const sr_run *run, unsigned kinds) {
  if (graph->loops.count || sr_llvm_function_has(graph->function, "noinline")) return;
  for (LLVMUseRef use = LLVMGetFirstUse(graph->function); use; use = LLVMGetNextUse(use))
    if (sr_is_call(LLVMGetUser(use))) defer_shields(run, sr_function_of(LLVMGetUser(use)), kinds);
}

bool sr_put_up_pending_shields(LLVMValueRef function, const sr_run *run) {
  unsigned kinds = run->stage == SR_EARLY ? sr_pending_shields(run->history, function) : 0;
  if (!kinds) return false;
  sr_arena arena = {0};
  const sr_graph *graph = sr_graph_build_flow(&arena, function);
  bool changed = sr_shield(graph, run->host, kinds);
  pass_on(graph, run, kinds);
  sr_arena_free(&arena);
  if (changed) sr_llvm_forget(run->host, function);
  return changed;
}

/* The module pass has no graph. Early, it runs before the loops have their inlined code. */
static void apply_early(LLVMValueRef function, const sr_graph *graph, const sr_edits *edits,
                        sr_certificate *certificate, const sr_run *run) {
  sr_arena arena = {0};
  uint32_t writers = sr_count_writers(graph ? graph : sr_graph_build_flow(&arena, function));
  uint32_t readers = sr_count_reading_failures(function);
  if (graph) sr_shield_traps(graph, run->host, edits);
  sr_apply_edits(function, edits, certificate);
  sr_llvm_forget(run->host, function);
  const sr_graph *after = sr_graph_build_flow(&arena, function);
  unsigned kinds = SR_SHIELD_WAITS;
  if (sr_count_writers(after) < writers) kinds |= SR_SHIELD_LOOP_LOADS | SR_SHIELD_TRAPS;
  if (sr_count_reading_failures(function) < readers) kinds |= SR_SHIELD_STORES;
  if (graph) {
    sr_shield(after, run->host, kinds);
    pass_on(after, run, kinds | SR_SHIELD_TRAPS);
  } else if (run->stage == SR_LATE) {
    sr_shield(after, run->host, kinds | SR_SHIELD_TRAPS);
    sr_llvm_forget(run->host, function);
  } else {
    defer_shields(run, function, kinds | SR_SHIELD_TRAPS);
  }
  sr_arena_free(&arena);
}

bool sr_apply_shielded(LLVMValueRef function, const sr_graph *graph, const sr_edits *edits,
                       sr_certificate *certificate, const sr_run *run) {
  if (!edits->count) return false;
  /* A ThinLTO link runs the loop passes again, so to it every edit is early. */
  if (run->stage == SR_EARLY || run->thin_link_follows) {
    apply_early(function, graph, edits, certificate, run);
  } else {
    sr_apply_edits(function, edits, certificate);
    sr_note_late_change(function, run);
  }
  return true;
}
