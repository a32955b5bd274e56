/* Chooses the straight runs of checks that one guard replaces. */
#ifndef SR_VERSIONING_RUNS_H
#define SR_VERSIONING_RUNS_H

#include "transform/versioning/plan.h"

/* Plans guards for disjoint runs, whose sizes it takes from `*growth_left`. */
sr_plans sr_plan_run_guards(sr_analysis *analysis, sr_host *host, int64_t *growth_left);

#endif
