/* Before:                                        After:
 *
 *   br i1 false, label %fail, label %ok            br label %ok
 * fail:                                          fail:
 *   %line = phi i32 [ 1, %entry ], [ 2, %this ]    call void @die(i32 1)
 *   call void @die(i32 %line)
 *
 * No run takes an edge that a constant rules out, or enters a block that only such edges lead to.
 * So those go, with their inputs to phis.
 *
 * LLVM's utilities search a block's phis for each edge that it loses. Thousands of checks may share
 * one failure block, so here all the edges go first, and each phi is then updated once. */
#include "transform/edit/prune.h"

#include "bridge/bridge.h"
#include "transform/edit/indices.h"

static bool has_block(const sr_map *set, LLVMBasicBlockRef block) {
  return sr_map_get(set, sr_pointer_key(block)) != SR_NONE;
}

static void add_once(sr_arena *arena, sr_map *set, sr_block_list *list, LLVMBasicBlockRef block) {
  if (has_block(set, block)) return;
  sr_map_put(arena, set, sr_pointer_key(block), 0);
  SR_PUSH(arena, *list, block);
}

void sr_note_lost_edge(sr_pruner *pruner, LLVMBasicBlockRef target) {
  if (LLVMIsAPHINode(LLVMGetFirstInstruction(target)))
    add_once(pruner->arena, &pruner->is_stale, &pruner->stale, target);
}

/* Null unless the terminator tests a constant. */
static LLVMBasicBlockRef only_target(LLVMValueRef terminator) {
  if (LLVMIsABranchInst(terminator) && LLVMIsConditional(terminator)) {
    LLVMValueRef condition = LLVMGetCondition(terminator);
    if (!LLVMIsAConstantInt(condition)) return NULL;
    return LLVMGetSuccessor(terminator, sr_successor_index(!LLVMIsNull(condition)));
  }
  if (!LLVMIsASwitchInst(terminator) || !LLVMIsAConstantInt(LLVMGetOperand(terminator, 0)))
    return NULL;
  unsigned taken = LLVMGetNumSuccessors(terminator) - 1;
  while (taken != SR_DEFAULT_SUCCESSOR &&
         sr_llvm_case_value(terminator, taken) != LLVMGetOperand(terminator, 0))
    taken--;
  return LLVMGetSuccessor(terminator, taken);
}

/* A null target leaves no edge. */
static void redirect(sr_pruner *pruner, LLVMValueRef terminator, LLVMBasicBlockRef target) {
  unsigned count = LLVMGetNumSuccessors(terminator);
  bool has_edge_to_keep = target != NULL;
  for (unsigned i = 0; i < count; i++) {
    if (has_edge_to_keep && LLVMGetSuccessor(terminator, i) == target)
      has_edge_to_keep = false;
    else
      sr_note_lost_edge(pruner, LLVMGetSuccessor(terminator, i));
  }
  if (count) sr_llvm_make_jump(terminator, target);
}

/* Returns the blocks that are still reached. */
static sr_map fold_branches(sr_pruner *pruner, LLVMValueRef function) {
  sr_map reached = {0};
  sr_block_list stack = {0};
  add_once(pruner->arena, &reached, &stack, LLVMGetEntryBasicBlock(function));
  while (stack.count) {
    LLVMBasicBlockRef block = SR_POP(stack);
    LLVMBasicBlockRef target = only_target(LLVMGetBasicBlockTerminator(block));
    if (target) redirect(pruner, LLVMGetBasicBlockTerminator(block), target);
    LLVMValueRef terminator = LLVMGetBasicBlockTerminator(block);
    for (unsigned i = 0, end = LLVMGetNumSuccessors(terminator); i < end; i++)
      add_once(pruner->arena, &reached, &stack, LLVMGetSuccessor(terminator, i));
  }
  return reached;
}

/* LLVM writes a switch's weights anew for each case that it merges with the default. */
static void fold_small_terminators(LLVMValueRef function) {
  enum { MAX_SUCCESSORS = 64 };
  for (LLVMBasicBlockRef at = LLVMGetFirstBasicBlock(function); at; at = LLVMGetNextBasicBlock(at))
    if (LLVMGetNumSuccessors(LLVMGetBasicBlockTerminator(at)) <= MAX_SUCCESSORS)
      sr_llvm_fold_terminator(at);
}

void sr_prune(sr_pruner *pruner, LLVMValueRef function) {
  sr_map reached = fold_branches(pruner, function);
  for (LLVMBasicBlockRef at = LLVMGetFirstBasicBlock(function); at; at = LLVMGetNextBasicBlock(at))
    if (!has_block(&reached, at)) redirect(pruner, LLVMGetBasicBlockTerminator(at), NULL);
  for (uint32_t i = 0; i < pruner->stale.count; i++) sr_llvm_prune_phis(pruner->stale.at[i]);
  for (uint32_t i = 0; i < pruner->stale.count; i++) sr_llvm_fold_phis(pruner->stale.at[i]);
  fold_small_terminators(function);
  sr_llvm_delete_unreached(function);
}
