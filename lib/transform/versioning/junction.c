#include "transform/versioning/junction.h"

#include "bridge/regions.h"

sr_junction sr_junction_at(sr_arena *arena, LLVMBasicBlockRef header) {
  sr_junction junction = {.block = header};
  for (LLVMValueRef at = LLVMGetFirstInstruction(header); LLVMIsAPHINode(at);
       at = LLVMGetNextInstruction(at))
    SR_PUSH(arena, junction.phis, at);
  return junction;
}

sr_junction sr_junction_before(sr_arena *arena, const sr_junction *next, const char *name) {
  LLVMContextRef context = LLVMGetTypeContext(LLVMTypeOf(LLVMBasicBlockAsValue(next->block)));
  sr_junction junction = {.block = LLVMInsertBasicBlockInContext(context, next->block, name)};
  LLVMBuilderRef builder = LLVMCreateBuilderInContext(context);
  LLVMPositionBuilderAtEnd(builder, junction.block);
  for (uint32_t i = 0; i < next->phis.count; i++)
    SR_PUSH(arena, junction.phis, LLVMBuildPhi(builder, LLVMTypeOf(next->phis.at[i]), ""));
  LLVMBuildBr(builder, next->block);
  LLVMDisposeBuilder(builder);
  sr_add_inputs(next, junction.block, junction.phis);
  return junction;
}

LLVMValueRef sr_new_phi(LLVMBasicBlockRef block, LLVMTypeRef type, const char *name) {
  LLVMBuilderRef builder = LLVMCreateBuilderInContext(LLVMGetTypeContext(type));
  LLVMPositionBuilderBeforeInstrAndDbgRecords(builder, LLVMGetFirstInstruction(block));
  LLVMValueRef phi = LLVMBuildPhi(builder, type, name);
  LLVMDisposeBuilder(builder);
  return phi;
}

sr_values sr_inputs_from(sr_arena *arena, const sr_junction *junction, LLVMBasicBlockRef source) {
  sr_values values = {0};
  for (uint32_t i = 0; i < junction->phis.count; i++) {
    unsigned edge = 0;
    while (LLVMGetIncomingBlock(junction->phis.at[i], edge) != source) edge++;
    SR_PUSH(arena, values, LLVMGetIncomingValue(junction->phis.at[i], edge));
  }
  return values;
}

void sr_add_inputs(const sr_junction *junction, LLVMBasicBlockRef source, sr_values values) {
  for (uint32_t i = 0; i < junction->phis.count; i++)
    LLVMAddIncoming(junction->phis.at[i], &values.at[i], &source, 1);
}

void sr_move_edges(sr_arena *arena, LLVMBasicBlockRef source, const sr_junction *from,
                   const sr_junction *to) {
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
                             const sr_junction *otherwise, sr_values values) {
  LLVMBasicBlockRef source = LLVMGetInsertBlock(builder);
  LLVMBasicBlockRef next = sr_llvm_split_terminator(source);
  LLVMInstructionEraseFromParent(LLVMGetBasicBlockTerminator(source));
  LLVMPositionBuilderAtEnd(builder, source);
  LLVMValueRef branch = LLVMBuildCondBr(builder, condition, next, otherwise->block);
  sr_add_inputs(otherwise, source, values);
  LLVMPositionBuilderBefore(builder, LLVMGetBasicBlockTerminator(next));
  return branch;
}
