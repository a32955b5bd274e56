/* Before:                                     After a new block, and a move of the edge to it:
 *
 * entry:                                      entry:
 *   br label %loop                              br label %stretch
 * loop:                                       stretch:
 *   %i = phi [ 0, %entry ], [ %next, %loop ]    %resume = phi [ 0, %entry ]
 *                                               br label %loop
 *                                             loop:
 *                                               %i = phi [ %resume, %stretch ], [ %next, %loop ]
 *
 * The header's phis are all the state that one iteration hands to the next. An edge takes its
 * inputs along when it is moved, so the iteration starts from the same values, in whichever copy.
 */
#include "transform/versioning/resume_block.h"

#include "bridge/regions.h"

sr_resume_block sr_resume_block_of(sr_arena *arena, LLVMBasicBlockRef header) {
  sr_resume_block resume = {.block = header};
  for (LLVMValueRef at = LLVMGetFirstInstruction(header); LLVMIsAPHINode(at);
       at = LLVMGetNextInstruction(at))
    SR_PUSH(arena, resume.phis, at);
  return resume;
}

sr_resume_block sr_new_resume_block(sr_arena *arena, const sr_resume_block *next,
                                    const char *name) {
  LLVMContextRef context = LLVMGetTypeContext(LLVMTypeOf(LLVMBasicBlockAsValue(next->block)));
  sr_resume_block resume = {.block = LLVMInsertBasicBlockInContext(context, next->block, name)};
  LLVMBuilderRef builder = LLVMCreateBuilderInContext(context);
  LLVMPositionBuilderAtEnd(builder, resume.block);
  for (uint32_t i = 0; i < next->phis.count; i++)
    SR_PUSH(arena, resume.phis, LLVMBuildPhi(builder, LLVMTypeOf(next->phis.at[i]), ""));
  LLVMBuildBr(builder, next->block);
  LLVMDisposeBuilder(builder);
  sr_add_inputs(next, resume.block, resume.phis);
  return resume;
}

LLVMValueRef sr_new_phi(LLVMBasicBlockRef block, LLVMTypeRef type, const char *name) {
  LLVMBuilderRef builder = LLVMCreateBuilderInContext(LLVMGetTypeContext(type));
  LLVMPositionBuilderBeforeInstrAndDbgRecords(builder, LLVMGetFirstInstruction(block));
  LLVMValueRef phi = LLVMBuildPhi(builder, type, name);
  LLVMDisposeBuilder(builder);
  return phi;
}

sr_values sr_inputs_from(sr_arena *arena, const sr_resume_block *resume, LLVMBasicBlockRef source) {
  sr_values values = {0};
  for (uint32_t i = 0; i < resume->phis.count; i++) {
    unsigned edge = 0;
    while (LLVMGetIncomingBlock(resume->phis.at[i], edge) != source) edge++;
    SR_PUSH(arena, values, LLVMGetIncomingValue(resume->phis.at[i], edge));
  }
  return values;
}

void sr_add_inputs(const sr_resume_block *resume, LLVMBasicBlockRef source, sr_values values) {
  for (uint32_t i = 0; i < resume->phis.count; i++)
    LLVMAddIncoming(resume->phis.at[i], &values.at[i], &source, 1);
}

void sr_move_edges(sr_arena *arena, LLVMBasicBlockRef source, const sr_resume_block *from,
                   const sr_resume_block *to) {
  LLVMValueRef terminator = LLVMGetBasicBlockTerminator(source);
  bool moved = false;
  for (unsigned i = 0, end = LLVMGetNumSuccessors(terminator); i < end; i++) {
    if (LLVMGetSuccessor(terminator, i) != from->block) continue;
    if (!moved) sr_llvm_prune_phis(to->block);
    sr_add_inputs(to, source, sr_inputs_from(arena, from, source));
    LLVMSetSuccessor(terminator, i, to->block);
    moved = true;
  }
  if (moved) sr_llvm_prune_phis(from->block);
}

LLVMValueRef sr_leave_unless(LLVMBuilderRef builder, LLVMValueRef condition,
                             const sr_resume_block *otherwise, sr_values values) {
  LLVMBasicBlockRef source = LLVMGetInsertBlock(builder);
  LLVMBasicBlockRef next = sr_llvm_split_terminator(source);
  LLVMInstructionEraseFromParent(LLVMGetBasicBlockTerminator(source));
  LLVMPositionBuilderAtEnd(builder, source);
  LLVMValueRef branch = LLVMBuildCondBr(builder, condition, next, otherwise->block);
  sr_add_inputs(otherwise, source, values);
  LLVMPositionBuilderBefore(builder, LLVMGetBasicBlockTerminator(next));
  return branch;
}
