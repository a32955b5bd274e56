#include "plugin/passes.h"

#include "analysis/prover/setbacks.h"
#include "ir/checks.h"
#include "plugin/ipo.h"
#include "report/kept.h"
#include "report/remarks.h"
#include "transform/audit.h"
#include "transform/fold.h"
#include "transform/simplify.h"

sr_setbacks *sr_new_setbacks(void) {
  sr_arena arena = {0};
  sr_setbacks *setbacks = SR_NEW(&arena, sr_setbacks, 1);
  setbacks->arena = arena;
  return setbacks;
}

void sr_free_setbacks(sr_setbacks *setbacks) {
  sr_arena arena = setbacks->arena;
  sr_arena_free(&arena);
}

bool sr_pass_remove(LLVMValueRef function, const sr_run *run) {
  static const sr_efforts efforts[] = {
      [SR_BY_NAME] = {SR_BY_INDUCTION, SR_BY_INDUCTION, SR_BY_INDUCTION, NULL},
      [SR_EARLY] = {SR_BY_INDUCTION, SR_BY_RANGES, SR_BY_RANGES, NULL},
      [SR_LATE] = {SR_BY_INDUCTION, SR_BY_RANGES, SR_BY_RANGES, NULL},
  };
  if (run->stage != SR_BY_NAME && !sr_has_checks(function)) return false;
  if (run->options.audit && sr_is_audited(function)) return false;
  if (run->stage == SR_BY_NAME)
    sr_pass_warn(function, run);
  else
    sr_prepare_report(function);
  /* In a pipeline, memory is left to the module pass if there is one. */
  sr_demand demand = run->stage == SR_LATE && run->options.no_ipo ? SR_FOR_CHECKS : SR_FOR_NOTHING;
  if (run->stage == SR_BY_NAME) demand = SR_FOR_ALL_VALUES;
  sr_program program = sr_program_for(LLVMGetGlobalParent(function), run, false);
  sr_analysis *analysis = sr_analyse_function(&program, function, demand);
  if (demand == SR_FOR_NOTHING) analysis->setbacks = run->setbacks;
  sr_edits edits = {0};
  sr_plan_folds(analysis, efforts[run->stage], &edits);
  if (run->stage == SR_BY_NAME)
    sr_plan_simplifications(analysis, efforts[run->stage].values, &edits);
  sr_remark_budget(analysis);
  sr_audit_depth depth = run->stage == SR_EARLY ? SR_AUDIT_OUTCOMES : SR_AUDIT_EVERYTHING;
  bool changed =
      run->options.audit ? sr_audit(analysis, &edits, depth) : sr_apply_edits(function, &edits);
  sr_program_free(&program);
  return changed;
}
