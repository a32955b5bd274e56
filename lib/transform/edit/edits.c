/* Before, with an SR_EDIT_NO_OVERFLOW for %pair:           After:
 *
 *   %pair = call @llvm.usub.with.overflow(i32 %a, i32 %b)    %d = sub nuw i32 %a, %b
 *   %d = extractvalue %pair, 0                               br label %ok
 *   %wraps = extractvalue %pair, 1
 *   br i1 %wraps, label %fail, label %ok
 *
 * Whoever planned an edit has shown that its new value refines the old one. Nothing is proved here.
 *
 * The order matters, because edits name instructions by pointer. Uses are replaced first, and
 * nothing is deleted until no edit is left to name it. The certificate is finished next, while each
 * branch still has both its edges. Last go the dead instructions, and in prune.c the dead edges. */
#include "transform/edit/edits.h"

#include "analysis/undef.h"
#include "bridge/regions.h"
#include "bridge/splits.h"
#include "ir/calls.h"
#include "ir/fortify.h"
#include "ir/metadata.h"
#include "transform/certify/certificate.h"
#include "transform/edit/builder.h"
#include "transform/edit/prune.h"

sr_edit sr_outcome_edit(sr_analysis *analysis, sr_id test, bool truth) {
  const sr_node *node = sr_node_at(analysis->graph, test);
  LLVMValueRef outcome = sr_bit(analysis->graph, truth);
  if (!sr_is_overflow_test(node->op))
    return (sr_edit){.kind = SR_EDIT_CONSTANT, .target = node->value, .value = outcome};
  return (sr_edit){.kind = SR_EDIT_NO_OVERFLOW,
                   .target = node->value,
                   .value = outcome,
                   .may_flag = sr_may_flag_overflow(analysis, test)};
}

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
static LLVMValueRef build_arithmetic(LLVMBuilderRef builder, LLVMValueRef call, bool with_flag) {
  static const int opcodes[] = {[SR_ADD] = LLVMAdd, [SR_SUB] = LLVMSub, [SR_MUL] = LLVMMul};
  sr_op op = sr_llvm_intrinsic_op(call);
  LLVMTypeRef type = LLVMTypeOf(call);
  LLVMValueRef members[2] = {LLVMBuildBinOp(builder,
                                            (LLVMOpcode)opcodes[sr_overflow_arithmetic(op)],
                                            LLVMGetOperand(call, 0), LLVMGetOperand(call, 1), ""),
                             LLVMConstNull(LLVMStructGetTypeAtIndex(type, 1))};
  if (with_flag) add_flags(members[0], sr_no_wrap_flag(sr_overflow_reading(op)));
  for (LLVMUseRef use = LLVMGetFirstUse(call); use; use = LLVMGetNextUse(use)) {
    LLVMValueRef user = LLVMGetUser(use);
    if (LLVMIsAExtractValueInst(user))
      LLVMReplaceAllUsesWith(user, members[LLVMGetIndices(user)[0]]);
  }
  return LLVMBuildInsertValue(builder, LLVMConstNull(type), members[0], 0, "");
}

/* The second part of an `or` is known only where the first is false. Elsewhere both may now be
 * true.
 */
static void set_operand(const sr_edit *edit) {
  LLVMSetOperand(edit->target, edit->index, edit->value);
  bool is_second_part = edit->index != 0;
  if (is_second_part && !LLVMIsNull(edit->value) &&
      LLVMGetInstructionOpcode(edit->target) == LLVMOr)
    LLVMSetIsDisjoint(edit->target, false);
}

static void mark_for_revisit(const sr_edit *edit) {
  unsigned hints = sr_metadata_kind(edit->target, "llvm.loop");
  if (edit->value)
    LLVMSetMetadata(edit->target, hints, LLVMGetMetadata(edit->value, hints));
  else
    sr_llvm_mark_latch(edit->target, SR_REVISIT_PROPERTY);
}

/* Returns what replaces the target, or null if it stays. */
static LLVMValueRef apply(LLVMBuilderRef builder, const sr_edit *edit) {
  switch (edit->kind) {
  case SR_EDIT_OPERAND: set_operand(edit); return NULL;
  case SR_EDIT_CONSTANT: return edit->value;
  case SR_EDIT_FORWARD: return LLVMGetOperand(edit->target, edit->index);
  case SR_EDIT_REVISIT: mark_for_revisit(edit); return NULL;
  case SR_EDIT_FLAGS: add_flags(edit->target, edit->flags); return NULL;
  case SR_EDIT_UNSIGNED:
    LLVMPositionBuilderBefore(builder, edit->target);
    return build_unsigned(builder, edit->target);
  case SR_EDIT_NO_OVERFLOW:
    LLVMPositionBuilderBefore(builder, edit->target);
    return build_arithmetic(builder, edit->target, edit->may_flag);
  default: return NULL;
  }
}

/* A switch loses all its cases at once, so that its weights are written once. */
static void remove_cases(sr_pruner *pruner, const sr_edits *edits) {
  SR_VECTOR(unsigned) dead = {0};
  for (uint32_t i = edits->count; i-- > 0;) {
    const sr_edit *edit = &edits->at[i];
    if (edit->kind != SR_EDIT_DEAD_CASE) continue;
    SR_PUSH(pruner->arena, dead, edit->index);
    sr_note_lost_edge(pruner, LLVMGetSuccessor(edit->target, edit->index));
    bool has_more = i > 0 && edit[-1].kind == SR_EDIT_DEAD_CASE && edit[-1].target == edit->target;
    if (has_more) continue;
    sr_llvm_remove_cases(edit->target, dead.at, dead.count);
    dead.count = 0;
  }
}

/* Call it once the other edits are done with, since they may name a call that it deletes. */
static void make_plain_calls(sr_arena *arena, const sr_edits *edits, sr_values *maybe_dead,
                             sr_certificate *certificate) {
  for (uint32_t i = 0; i < edits->count; i++) {
    const sr_edit *edit = &edits->at[i];
    if (edit->kind != SR_EDIT_PLAIN_CALL) continue;
    SR_PUSH(arena, *maybe_dead, LLVMGetOperand(edit->target, edit->index));
    LLVMValueRef plain =
        sr_llvm_call_without(edit->target, edit->index, sr_plain_name_of(edit->target));
    for (uint32_t j = 0; j < maybe_dead->count; j++)
      if (maybe_dead->at[j] == edit->target) maybe_dead->at[j] = plain;
    if (certificate) sr_note_replacement(certificate, edit->target, plain);
  }
}

bool sr_apply_edits(LLVMValueRef function, const sr_edits *edits, sr_certificate *certificate) {
  if (!edits->count) return false;
  sr_arena arena = {0};
  sr_values maybe_dead = {0};
  LLVMBuilderRef builder = LLVMCreateBuilderInContext(LLVMGetTypeContext(LLVMTypeOf(function)));
  for (uint32_t i = 0; i < edits->count; i++) {
    const sr_edit *edit = &edits->at[i];
    if (edit->kind == SR_EDIT_OPERAND)
      SR_PUSH(&arena, maybe_dead, LLVMGetOperand(edit->target, edit->index));
    LLVMValueRef replacement = apply(builder, edit);
    if (!replacement) continue;
    if (edit->kind == SR_EDIT_NO_OVERFLOW)
      for (LLVMUseRef use = LLVMGetFirstUse(edit->target); use; use = LLVMGetNextUse(use))
        SR_PUSH(&arena, maybe_dead, LLVMGetUser(use));
    LLVMReplaceAllUsesWith(edit->target, replacement);
    SR_PUSH(&arena, maybe_dead, edit->target);
    SR_PUSH(&arena, maybe_dead, replacement);
  }
  LLVMDisposeBuilder(builder);
  sr_pruner pruner = {.arena = &arena};
  remove_cases(&pruner, edits);
  make_plain_calls(&arena, edits, &maybe_dead, certificate);
  if (certificate) sr_finish_certificate(certificate);
  sr_llvm_delete_dead(maybe_dead.at, maybe_dead.count);
  sr_prune(&pruner, function);
  sr_arena_free(&arena);
  return true;
}
