#include "transform/versioning/guard_branch.h"

#include "ir/metadata.h"

enum {
  /* The branch weight of passing a test that valid input is expected to pass. */
  SURE_ODDS = 32000,
  /* Of passing one that valid input may fail. The original loop must keep its registers and its
   * place in the layout wherever it may well run. */
  BET_ODDS = 1600,
  /* Of passing a trip test: about even, since short loops are common. */
  LONG_LOOP_ODDS = 17,
  /* The weight of the edge to the original, against each of those. */
  FAILING_ODDS = 16,
};

static void branch_on(sr_gate *gate, LLVMValueRef condition, unsigned odds) {
  if (LLVMIsAConstantInt(condition) && !LLVMIsNull(condition)) return;
  LLVMValueRef branch = sr_leave_unless(gate->out.builder, condition, &gate->slow, gate->state);
  sr_llvm_set_odds(branch, odds, FAILING_ODDS);
  sr_set_metadata(branch, SR_GUARD_METADATA);
}

void sr_guard_by(sr_gate *gate, LLVMValueRef condition) {
  branch_on(gate, condition, gate->plan->is_bet ? BET_ODDS : SURE_ODDS);
}

void sr_guard_by_trips(sr_gate *gate, LLVMValueRef condition) {
  branch_on(gate, condition, LONG_LOOP_ODDS);
}
