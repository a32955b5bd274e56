/* Before:                                   After:
 *
 *   %both = and i1 %a, %b                     br i1 %a, label %second, label %fail
 *   br i1 %both, label %ok, label %fail     second:
 *                                             br i1 %b, label %ok, label %fail
 *
 * No new branch is on poison unless the old one was. `and` and `or` are poison if either part is.
 * Their select forms are poison if the first part is, and the second is branched on only where the
 * select would have chosen it.
 *
 * That argument does not cover undef: `and undef, false` is false, but a branch on undef is
 * undefined behaviour. */
#include "transform/addresses/parts.h"

#include "bridge/regions.h"
#include "domain/op.h"
#include "ir/metadata.h"
#include "transform/edit/indices.h"

enum {
  /* Levels of `and` and `or` that are taken apart. Each may double the branches. */
  MAX_DEPTH = 4,
  /* LLVM searches a phi for each edge that it gains. */
  MAX_PHI_INPUTS = 64,
};

/* Whether a condition has `truth` just if both parts have. */
static bool find_parts(LLVMValueRef condition, bool truth, sr_split_forms forms,
                       LLVMValueRef parts[2]) {
  LLVMOpcode opcode = LLVMGetInstructionOpcode(condition);
  /* `select a, b, false` is an `and`, and `select a, true, b` is an `or`. */
  bool is_select = opcode == LLVMSelect && LLVMGetOperand(condition, sr_arm_index(!truth)) ==
                                               LLVMConstInt(LLVMTypeOf(condition), !truth, false);
  if (!is_select && (forms == SR_SPLIT_SELECTS || opcode != (truth ? LLVMAnd : LLVMOr)))
    return false;
  parts[0] = LLVMGetOperand(condition, 0);
  parts[1] = LLVMGetOperand(condition, is_select ? sr_arm_index(truth) : 1);
  return true;
}

static void copy_phi_inputs(LLVMBasicBlockRef target, LLVMBasicBlockRef old,
                            LLVMBasicBlockRef new) {
  for (LLVMValueRef phi = LLVMGetFirstInstruction(target); LLVMIsAPHINode(phi);
       phi = LLVMGetNextInstruction(phi)) {
    unsigned i = 0;
    while (LLVMGetIncomingBlock(phi, i) != old) i++;
    LLVMValueRef value = LLVMGetIncomingValue(phi, i);
    LLVMAddIncoming(phi, &value, &new, 1);
  }
}

static bool split(LLVMValueRef branch, bool passes_if, sr_split_forms forms, unsigned depth) {
  LLVMValueRef condition = LLVMGetCondition(branch);
  unsigned passing = sr_successor_index(passes_if);
  LLVMBasicBlockRef failure = LLVMGetSuccessor(branch, sr_successor_index(!passes_if));
  LLVMValueRef phi = LLVMIsAPHINode(LLVMGetFirstInstruction(failure));
  LLVMValueRef parts[2];
  if (depth == MAX_DEPTH || failure == LLVMGetSuccessor(branch, passing) ||
      (phi && LLVMCountIncoming(phi) > MAX_PHI_INPUTS) ||
      !find_parts(condition, passes_if, forms, parts))
    return false;
  LLVMBasicBlockRef head = LLVMGetInstructionParent(branch);
  LLVMBasicBlockRef tail = sr_llvm_split_terminator(head);
  LLVMInstructionEraseFromParent(LLVMGetBasicBlockTerminator(head));
  LLVMValueRef first = LLVMInstructionClone(branch);
  LLVMBuilderRef builder = LLVMCreateBuilderInContext(LLVMGetTypeContext(LLVMTypeOf(branch)));
  LLVMPositionBuilderAtEnd(builder, head);
  LLVMInsertIntoBuilder(builder, first);
  LLVMDisposeBuilder(builder);
  LLVMSetMetadata(first, sr_metadata_kind(first, "llvm.loop"), NULL);
  LLVMSetSuccessor(first, passing, tail);
  copy_phi_inputs(failure, tail, head);
  LLVMSetCondition(first, parts[0]);
  LLVMSetCondition(branch, parts[1]);
  sr_llvm_delete_dead(&condition, 1);
  split(first, passes_if, forms, depth + 1);
  split(branch, passes_if, forms, depth + 1);
  return true;
}

bool sr_branch_on_parts(LLVMValueRef branch, bool passes_if, sr_split_forms forms) {
  return split(branch, passes_if, forms, 0);
}
