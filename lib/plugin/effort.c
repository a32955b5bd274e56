#include "plugin/effort.h"

#include "bridge/regions.h"
#include "ir/branches.h"
#include "ir/fortify.h"
#include "report/promise.h"

bool sr_is_left_as_cold(LLVMValueRef function, const sr_run *run) {
  return run->stage != SR_BY_NAME && !run->options.audit &&
         sr_llvm_is_cold_function(run->host, function) && !sr_has_promised_checks(function);
}

bool sr_may_grow(LLVMValueRef function, const sr_run *run) {
  return !run->options.no_version && !run->options.audit &&
         !sr_llvm_function_has(function, "optsize") && !sr_llvm_function_has(function, "minsize") &&
         !sr_is_left_as_cold(function, run);
}

bool sr_seeks_dead_branches(const sr_run *run) {
  return run->stage == SR_LATE && !run->options.no_branches;
}

bool sr_has_goals(LLVMValueRef function, const sr_run *run) {
  return sr_has_any_check(function) ||
         (sr_seeks_dead_branches(run) && sr_has_defensive_branches(function));
}

sr_efforts sr_efforts_for(LLVMValueRef function, const sr_run *run) {
  return (sr_efforts){.checks = SR_BY_INDUCTION,
                      .branches = SR_BY_RANGES,
                      .values = SR_BY_RANGES,
                      .searches_defensive = sr_seeks_dead_branches(run),
                      .only_defensive = run->stage != SR_BY_NAME && !sr_has_checks(function)};
}
