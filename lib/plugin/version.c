#include "plugin/passes.h"

#include "ir/checks.h"
#include "ir/effects.h"
#include "plugin/effort.h"
#include "plugin/shielding.h"
#include "report/remarks.h"
#include "support/limits.h"
#include "transform/versioning/checked_copy.h"
#include "transform/versioning/clone.h"
#include "transform/versioning/loops.h"
#include "transform/versioning/runs.h"

enum {
  /* The second round guards, inside a fast copy, what the first could not. */
  VERSIONING_ROUNDS = 2,
};

typedef struct {
  LLVMValueRef function;
  const sr_run *run;
  sr_analysis *analysis; /* null after an edit */
  bool changed;
} versioner;

static sr_analysis *analysis_of(versioner *at) {
  if (!at->analysis) at->analysis = sr_analysis_new(at->function, at->run->options.budget);
  return at->analysis;
}

static void drop_analysis(versioner *at) {
  if (at->analysis) sr_analysis_free(at->analysis);
  at->analysis = NULL;
}

/* Returns whether there were any guards. */
static bool apply(versioner *at, sr_plans plans) {
  if (!plans.count) return false;
  sr_remark_budget(at->analysis);
  sr_clone_regions(at->analysis, &plans, at->run->options.certify);
  sr_llvm_forget(at->run->host, at->function);
  drop_analysis(at);
  return at->changed = true;
}

bool sr_pass_version(LLVMValueRef function, const sr_run *run) {
  if (!sr_has_checks(function) || !sr_may_grow(function, run) || sr_has_watched_values(function))
    return false;
  versioner at = {.function = function, .run = run};
  const sr_graph *graph = analysis_of(&at)->graph;
  int64_t size = sr_code_size(graph, graph->cfg.order);
  sr_growth_budget left = {SR_FREE_GROWTH + size * SR_MAX_GROWTH_PERCENT / 100,
                           SR_FREE_GROWTH + size * SR_MAX_SCAN_GROWTH_PERCENT / 100};
  for (unsigned round = 0; round < VERSIONING_ROUNDS && left.guards > 0; round++)
    if (!apply(&at, sr_plan_loop_guards(analysis_of(&at), run->host, &left, !round))) break;
  if (left.guards > 0 && !apply(&at, sr_plan_run_guards(analysis_of(&at), run->host, &left.guards)))
    sr_remark_budget(at.analysis);
  drop_analysis(&at);
  if (at.changed) sr_note_late_change(function, run);
  return at.changed;
}
