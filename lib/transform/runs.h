/* Chooses the straight runs of checks that one guard replaces. */
#ifndef SR_TRANSFORM_RUNS_H
#define SR_TRANSFORM_RUNS_H

#include "transform/fork.h"

/* Plans guards for disjoint runs, whose sizes it takes from `*allowance`. */
sr_guards sr_plan_run_guards(sr_analysis *analysis, sr_host *host, int64_t *allowance);

#endif
