#include "plugin/passes.h"

#include "plugin/effort.h"
#include "plugin/history.h"
#include "plugin/ipo.h"
#include "plugin/shielding.h"
#include "report/kept.h"
#include "report/remarks.h"
#include "transform/audit/audit.h"
#include "transform/certify/certificate.h"
#include "transform/folding/fortify.h"
#include "transform/folding/peel.h"
#include "transform/folding/simplify.h"

static bool remove_checks(LLVMValueRef function, const sr_run *run) {
  if (run->goals == SR_UNLOWERED_GOALS && !sr_was_unlowered(run->history, function)) return false;
  if (run->stage != SR_BY_NAME && !sr_has_goals(function, run)) return false;
  if (run->options.audit && sr_is_audited(function)) return false;
  if (run->stage == SR_BY_NAME)
    sr_pass_warn(function, run);
  else
    sr_prepare_report(function);
  if (sr_is_left_as_cold(function, run)) return false;
  /* In a pipeline, memory is left to the module pass if there is one. */
  sr_demand demand = run->stage == SR_LATE && run->options.no_ipo ? SR_FOR_CHECKS : SR_FOR_NOTHING;
  if (run->stage == SR_BY_NAME) demand = SR_FOR_ALL_VALUES;
  sr_program program = sr_program_for(LLVMGetGlobalParent(function), run, false);
  sr_analysis *analysis = sr_analyse_function(&program, function, demand);
  if (run->history) analysis->failed_goals = &run->history->failed_goals;
  sr_efforts efforts = sr_efforts_for(function, run);
  if (run->stage == SR_BY_NAME) efforts.branches = efforts.values = SR_BY_INDUCTION;
  if (run->stage == SR_EARLY) efforts.only = sr_find_fresh_nodes(run->history, analysis->graph);
  sr_edits edits = {0};
  sr_plan_plain_calls(analysis, efforts.only, &edits);
  sr_plan_folds(analysis, efforts, &edits);
  if (run->stage == SR_BY_NAME) sr_plan_simplifications(analysis, efforts.values, &edits);
  if (run->stage == SR_LATE && !run->options.audit) sr_plan_loop_marks(analysis, &edits);
  sr_remark_budget(analysis);
  sr_audit_depth depth = run->stage == SR_EARLY ? SR_AUDIT_OUTCOMES : SR_AUDIT_EVERYTHING;
  bool changed =
      run->options.audit
          ? sr_audit(analysis, &edits, depth)
          : sr_apply_shielded(function, analysis->graph, &edits,
                              sr_certify_proved(run->options.certify, analysis, &edits), run);
  sr_program_free(&program);
  return changed;
}

bool sr_pass_remove(LLVMValueRef function, const sr_run *run) {
  bool changed = remove_checks(function, run);
  return sr_put_up_pending_shields(function, run) || changed;
}

bool sr_pass_peel(LLVMValueRef function, const sr_run *run) {
  if (!sr_may_grow(function, run)) return false;
  if (!sr_peel_checks(function, run->host, run->options.budget, run->options.certify)) return false;
  sr_note_late_change(function, run);
  return true;
}
