#include "plugin/passes.h"

#include "ir/checks.h"
#include "report/remarks.h"
#include "transform/version.h"

const char sr_tidy_pipeline[] =
    "early-cse,instcombine<no-verify-fixpoint>,simplifycfg,"
    "loop-mssa(licm,loop-rotate),loop(loop-idiom,indvars,loop-deletion,loop-unroll-full),"
    "gvn,instcombine<no-verify-fixpoint>,aggressive-instcombine,simplifycfg";

/* Returns whether it made any guard. */
static bool run_round(LLVMValueRef function, const sr_run *run, unsigned round,
                      int64_t *allowance) {
  sr_analysis *analysis = sr_analysis_new(function, run->options.budget);
  const sr_graph *graph = analysis->graph;
  if (!round)
    *allowance = SR_FREE_GROWTH +
                 (int64_t)sr_code_size(graph, graph->cfg.order) * SR_MAX_GROWTH_PERCENT / 100;
  sr_guards guards = sr_plan_loop_guards(analysis, run->host, allowance, !round);
  sr_remark_budget(analysis);
  if (guards.count) {
    sr_fork_regions(analysis, &guards);
    sr_llvm_forget(run->host, function);
  }
  sr_analysis_free(analysis);
  return guards.count;
}

bool sr_pass_version(LLVMValueRef function, const sr_run *run) {
  if (run->options.no_version || run->options.audit || sr_llvm_function_has(function, "optsize") ||
      sr_llvm_function_has(function, "minsize") || !sr_has_checks(function))
    return false;
  int64_t allowance = 0;
  unsigned round = 0;
  while (round < SR_VERSIONING_ROUNDS && run_round(function, run, round, &allowance)) round++;
  return round > 0;
}
