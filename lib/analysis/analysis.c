#include "analysis/analysis.h"

#include "ir/build.h"
#include "support/limits.h"

sr_analysis *sr_analysis_new(LLVMValueRef function, int64_t budget) {
  sr_arena arena = {0};
  sr_analysis *analysis = SR_NEW(&arena, sr_analysis, 1);
  analysis->arena = arena;
  analysis->graph = sr_graph_build(&analysis->arena, function);
  analysis->essa = sr_essa_build(analysis->graph);
  analysis->query_budget = budget;
  analysis->steps =
      budget * (SR_FUNCTION_BUDGETS + analysis->graph->nodes.count / SR_NODES_PER_BUDGET);
  return analysis;
}

void sr_analysis_free(sr_analysis *analysis) {
  sr_arena_free(&analysis->scratch);
  sr_arena_free(&analysis->range_arena);
  sr_arena arena = analysis->arena;
  sr_arena_free(&arena);
}
