/* Each test of a guard ends its block, and the next is written behind it:
 *
 *   br i1 %guard, label %next, label %slow, !prof !0, !symrange.guard !1
 *
 * So a test may rely on those before it: an early load is reached only if they passed. The slow
 * copy is right for any input, so the weights affect only the layout and the use of registers. */
#include "transform/versioning/guard_branch.h"

#include "ir/metadata.h"

enum {
  /* The branch weight of passing a test that valid input is expected to pass. */
  SURE_ODDS = 32000,
  /* Of passing one that valid input may fail. The original loop must keep its registers and its
   * place in the layout wherever it may well run. */
  SPECULATIVE_ODDS = 1600,
  /* Of passing a trip test: about even, since short loops are common. */
  LONG_LOOP_ODDS = 17,
  /* The weight of the edge to the original, against each of those. */
  FAILING_ODDS = 16,
};

static void branch_on(sr_guard_code *code, LLVMValueRef condition, unsigned odds) {
  if (LLVMIsAConstantInt(condition) && !LLVMIsNull(condition)) return;
  LLVMValueRef branch = sr_leave_unless(code->out.builder, condition, &code->slow, code->state);
  sr_llvm_set_odds(branch, odds, FAILING_ODDS);
  sr_set_metadata(branch, SR_GUARD_METADATA);
}

void sr_go_slow_unless(sr_guard_code *code, LLVMValueRef condition) {
  branch_on(code, condition, code->plan->is_speculative ? SPECULATIVE_ODDS : SURE_ODDS);
}

void sr_go_slow_unless_long(sr_guard_code *code, LLVMValueRef condition) {
  branch_on(code, condition, LONG_LOOP_ODDS);
}
