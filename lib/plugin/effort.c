#include "plugin/effort.h"

#include "bridge/regions.h"
#include "ir/branches.h"
#include "ir/fortify.h"
#include "ir/profile.h"
#include "report/promise.h"

static bool follows_profile(LLVMValueRef function, const sr_run *run) {
  return run->stage != SR_BY_NAME && !run->options.audit && sr_llvm_has_profile(function) &&
         !sr_has_promised_checks(function);
}

bool sr_is_left_as_cold(LLVMValueRef function, const sr_run *run) {
  return follows_profile(function, run) && sr_llvm_is_cold_function(run->host, function);
}

const bool *sr_find_cold_blocks(const sr_graph *graph, const sr_run *run) {
  if (!follows_profile(graph->function, run)) return NULL;
  bool *is_cold = SR_NEW(graph->arena, bool, graph->cfg.count);
  for (sr_id block = 0; block < graph->cfg.count; block++)
    is_cold[block] = sr_is_cold_code(graph, run->host, block);
  return is_cold;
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
