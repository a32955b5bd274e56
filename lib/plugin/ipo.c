/* The module pass. It settles the facts that its checks depend on while the IR is untouched, and
 * then folds only the functions that learned something. */
#include "plugin/ipo.h"

#include "analysis/claims.h"
#include "analysis/propagate.h"
#include "ir/checks.h"
#include "report/remarks.h"
#include "transform/audit.h"
#include "transform/fold.h"

sr_program sr_program_for(LLVMModuleRef module, const sr_run *run, bool whole) {
  return (sr_program){.module = module,
                      .host = run->host,
                      .budget = run->options.budget,
                      .level = (sr_level)run->options.level,
                      .whole = whole};
}

sr_analysis *sr_analyse_function(sr_program *program, LLVMValueRef function, sr_demand demand) {
  sr_unit *unit = sr_unit_of(program, function);
  sr_propagate(program, unit, demand);
  return sr_finish_unit(program, unit);
}

static bool fold(sr_program *program, sr_unit *unit, bool audit) {
  sr_analysis *analysis = sr_finish_unit(program, unit);
  sr_edits edits = {0};
  sr_plan_folds(analysis, (sr_efforts){SR_BY_INDUCTION, SR_BY_RANGES, SR_BY_RANGES}, &edits);
  sr_remark_budget(analysis);
  if (audit) return sr_audit(analysis, &edits, SR_AUDIT_EVERYTHING);
  return sr_apply_edits(unit->function, &edits);
}

bool sr_pass_ipo(LLVMModuleRef module, const sr_run *run) {
  if (run->options.no_ipo) return false;
  sr_program program = sr_program_for(module, run, true);
  SR_VECTOR(sr_unit *) roots = {0};
  for (LLVMValueRef at = LLVMGetFirstFunction(module); at; at = LLVMGetNextFunction(at)) {
    if (LLVMIsDeclaration(at) || sr_llvm_function_has(at, "optnone") || !sr_has_checks(at))
      continue;
    sr_unit *unit = sr_unit_of(&program, at);
    SR_PUSH(&program.arena, roots, unit);
    sr_propagate(&program, unit, SR_FOR_CHECKS);
  }
  sr_relate(&program, roots.at, roots.count);
  bool changed = false;
  for (uint32_t i = 0; i < roots.count; i++)
    if (roots.at[i]->gained) changed |= fold(&program, roots.at[i], run->options.audit);
  sr_program_free(&program);
  return changed;
}
