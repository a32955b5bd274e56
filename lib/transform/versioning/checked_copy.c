/* A block:                                  Its copy:
 *
 * loop:                                     loop.slow:
 *   %fits = icmp ult i64 %i, %len             %fits.slow = icmp ult i64 %i.slow, %len
 *   br i1 %fits, label %ok, label %fail       br i1 %fits.slow, label %ok.slow, label %fail,
 *                                                 !symrange.slow !0
 *
 * A copy does what its blocks did, and shares their exits and failure blocks. That needs blocks
 * which may be duplicated at all, as ir/effects.h decides. The marks only keep later rounds away.
 */
#include "transform/versioning/checked_copy.h"

#include "bridge/clones.h"
#include "ir/checks.h"
#include "ir/effects.h"

unsigned sr_code_size(const sr_graph *graph, sr_span blocks) {
  unsigned size = 0;
  for (uint32_t i = 0; i < blocks.count; i++)
    for (LLVMValueRef at = LLVMGetFirstInstruction(graph->blocks[blocks.at[i]].ref); at;
         at = LLVMGetNextInstruction(at))
      if (!LLVMIsAPHINode(at) && !LLVMIsAExtractValueInst(at) && !LLVMIsAGetElementPtrInst(at))
        size++;
  return size;
}

bool sr_can_copy_region(const sr_region *region) {
  const sr_graph *graph = region->analysis->graph;
  bool is_run = region->loop == SR_NONE;
  sr_span blocks = is_run ? region->blocks : graph->loops.at[region->loop].blocks;
  /* Of a run's first block, only the terminator is copied. */
  for (uint32_t i = is_run ? 1 : 0; i < blocks.count; i++)
    if (!sr_may_copy(graph->blocks[blocks.at[i]].ref)) return false;
  if (is_run) return true;
  sr_span entries = graph->cfg.predecessors[blocks.at[0]];
  for (uint32_t i = 0; i < entries.count; i++) {
    LLVMValueRef terminator = LLVMGetBasicBlockTerminator(graph->blocks[entries.at[i]].ref);
    bool is_normal = LLVMIsAInvokeInst(terminator) &&
                     LLVMGetNormalDest(terminator) == graph->blocks[blocks.at[0]].ref;
    if (!is_normal && !LLVMIsABranchInst(terminator) && !LLVMIsASwitchInst(terminator))
      return false;
  }
  return true;
}

bool sr_is_latch(const sr_graph *graph, sr_id block, sr_id loop) {
  sr_span successors = graph->cfg.successors[block];
  for (uint32_t i = 0; i < successors.count; i++)
    if (sr_dominates(&graph->dominators, successors.at[i], block) &&
        (loop == SR_NONE || successors.at[i] == graph->loops.at[loop].header))
      return true;
  return false;
}

void sr_mark_slow_check(LLVMBasicBlockRef block) {
  LLVMValueRef terminator = LLVMGetBasicBlockTerminator(block);
  unsigned count = LLVMIsAInvokeInst(terminator) ? 0 : LLVMGetNumSuccessors(terminator);
  for (unsigned i = 0; count > 1 && i < count; i++)
    if (sr_failure_call(terminator, i)) sr_set_metadata(terminator, SR_SLOW_METADATA);
}

LLVMBasicBlockRef *sr_copy_checked(const sr_graph *graph, sr_span blocks, const char *suffix,
                                   bool is_whole) {
  LLVMBasicBlockRef *originals = SR_NEW(graph->arena, LLVMBasicBlockRef, blocks.count);
  LLVMBasicBlockRef *copies = SR_NEW(graph->arena, LLVMBasicBlockRef, blocks.count);
  for (uint32_t i = 0; i < blocks.count; i++) originals[i] = graph->blocks[blocks.at[i]].ref;
  sr_llvm_copy_blocks(originals, copies, blocks.count, suffix, is_whole);
  for (uint32_t i = 0; i < blocks.count; i++) {
    sr_mark_slow_check(copies[i]);
    if (sr_is_latch(graph, blocks.at[i], SR_NONE))
      sr_llvm_mark_latch(LLVMGetBasicBlockTerminator(copies[i]), SR_VERSIONED_PROPERTY);
  }
  return copies;
}
