#include "transform/edits.h"

#include "bridge/regions.h"

static void add_flags(LLVMValueRef instruction, unsigned flags) {
  if (!LLVMIsAInstruction(instruction)) return;
  if (flags & SR_NSW) LLVMSetNSW(instruction, true);
  if (flags & SR_NUW) LLVMSetNUW(instruction, true);
  if (flags & SR_EXACT) LLVMSetExact(instruction, true);
  if (flags & SR_NNEG) LLVMSetNNeg(instruction, true);
}

static LLVMValueRef build_unsigned(LLVMBuilderRef builder, LLVMValueRef old) {
  LLVMOpcode opcode = LLVMGetInstructionOpcode(old);
  LLVMValueRef a = LLVMGetOperand(old, 0);
  if (opcode == LLVMSExt) {
    LLVMValueRef extended = LLVMBuildZExt(builder, a, LLVMTypeOf(old), "");
    add_flags(extended, SR_NNEG);
    return extended;
  }
  LLVMOpcode twin = opcode == LLVMSDiv ? LLVMUDiv : LLVMURem;
  LLVMValueRef result =
      LLVMBuildBinOp(builder, opcode == LLVMAShr ? LLVMLShr : twin, a, LLVMGetOperand(old, 1), "");
  add_flags(result, sr_llvm_flags(old));
  return result;
}

/* Returns the pair, for any user that takes it whole. */
static LLVMValueRef build_arithmetic(LLVMBuilderRef builder, LLVMValueRef call) {
  static const LLVMOpcode opcodes[] = {LLVMAdd, LLVMSub, LLVMMul};
  sr_op op = sr_llvm_intrinsic_op(call);
  LLVMTypeRef type = LLVMTypeOf(call);
  LLVMValueRef members[2] = {LLVMBuildBinOp(builder, opcodes[sr_overflow_arithmetic(op) - SR_ADD],
                                            LLVMGetOperand(call, 0), LLVMGetOperand(call, 1), ""),
                             LLVMConstNull(LLVMStructGetTypeAtIndex(type, 1))};
  add_flags(members[0], sr_overflow_reading(op) == SR_SIGNED ? SR_NSW : SR_NUW);
  for (LLVMUseRef use = LLVMGetFirstUse(call); use; use = LLVMGetNextUse(use)) {
    LLVMValueRef user = LLVMGetUser(use);
    if (LLVMIsAExtractValueInst(user))
      LLVMReplaceAllUsesWith(user, members[LLVMGetIndices(user)[0]]);
  }
  return LLVMBuildInsertValue(builder, LLVMConstNull(type), members[0], 0, "");
}

/* Returns what replaces the target, or null if it stays. */
static LLVMValueRef apply(LLVMBuilderRef builder, const sr_edit *edit) {
  switch (edit->kind) {
  case SR_EDIT_OPERAND: LLVMSetOperand(edit->target, edit->index, edit->value); return NULL;
  case SR_EDIT_CONSTANT: return edit->value;
  case SR_EDIT_FORWARD: return LLVMGetOperand(edit->target, edit->index);
  case SR_EDIT_EASED: sr_llvm_mark_latch(edit->target, SR_EASED_PROPERTY); return NULL;
  case SR_EDIT_FLAGS: add_flags(edit->target, edit->index); return NULL;
  case SR_EDIT_UNSIGNED:
    LLVMPositionBuilderBefore(builder, edit->target);
    return build_unsigned(builder, edit->target);
  case SR_EDIT_NO_OVERFLOW:
    LLVMPositionBuilderBefore(builder, edit->target);
    return build_arithmetic(builder, edit->target);
  default: return NULL;
  }
}

static void remove_cases(const sr_edits *edits) {
  for (uint32_t i = edits->count; i-- > 0;) {
    const sr_edit *edit = &edits->at[i];
    if (edit->kind != SR_EDIT_DEAD_CASE) continue;
    if (edit->index)
      sr_llvm_remove_case(edit->target, edit->index);
    else
      sr_llvm_remove_default(edit->target);
  }
}

bool sr_apply_edits(LLVMValueRef function, const sr_edits *edits) {
  if (!edits->count) return false;
  sr_arena arena = {0};
  SR_VECTOR(LLVMValueRef) loose = {0}; /* values that may have lost their last use */
  LLVMBuilderRef builder = LLVMCreateBuilderInContext(LLVMGetTypeContext(LLVMTypeOf(function)));
  for (uint32_t i = 0; i < edits->count; i++) {
    const sr_edit *edit = &edits->at[i];
    if (edit->kind == SR_EDIT_OPERAND)
      SR_PUSH(&arena, loose, LLVMGetOperand(edit->target, edit->index));
    LLVMValueRef replacement = apply(builder, edit);
    if (!replacement) continue;
    for (LLVMUseRef use = LLVMGetFirstUse(edit->target); use && edit->kind == SR_EDIT_NO_OVERFLOW;
         use = LLVMGetNextUse(use))
      SR_PUSH(&arena, loose, LLVMGetUser(use));
    LLVMReplaceAllUsesWith(edit->target, replacement);
    SR_PUSH(&arena, loose, edit->target);
    SR_PUSH(&arena, loose, replacement);
  }
  LLVMDisposeBuilder(builder);
  remove_cases(edits);
  sr_llvm_clean_up(function, loose.at, loose.count);
  sr_arena_free(&arena);
  return true;
}
