#include "report/remarks.h"

#include "bridge/bridge.h"

void sr_remark_removal(sr_analysis *analysis, sr_removal what, LLVMValueRef where,
                       const sr_proof *proof) {
  static const struct {
    const char *name, *text;
  } kinds[] = {
      [SR_REMOVED_CHECK] = {"CheckRemoved", "check removed"},
      [SR_REMOVED_PART] = {"CheckPartRemoved", "part of a check removed"},
      [SR_REMOVED_BRANCH] = {"BranchRemoved", "dead branch removed"},
      [SR_REMOVED_CASE] = {"CaseRemoved", "dead switch case removed"},
      [SR_FOLDED_COMPARISON] = {"ComparisonFolded", "comparison folded"},
      [SR_REMOVED_OVERFLOW_TEST] = {"OverflowTestRemoved", "arithmetic cannot overflow"},
      [SR_SIMPLIFIED_VALUE] = {"ValueSimplified", "value simplified"},
  };
  static const char *const means[] = {"ranges", "dominating conditions", "loop invariants"};
  if (!sr_llvm_wants_remarks(analysis->graph->function)) return;
  sr_remark_part parts[] = {
      {NULL, kinds[what].text}, {NULL, ": by "}, {"Facts", means[proof->effort]}};
  sr_llvm_remark(SR_REMARK_PASSED, kinds[what].name, where, parts, SR_COUNT(parts));
}

void sr_remark_budget(const sr_analysis *analysis) {
  LLVMValueRef function = analysis->graph->function;
  if (!analysis->out_of_budget || !sr_llvm_wants_remarks(function)) return;
  sr_remark_part part = {NULL, "step budget ran out, so some code was left as it is; "
                               "the option budget=N raises it"};
  sr_llvm_remark(SR_REMARK_MISSED, "LimitReached", function, &part, 1);
}
