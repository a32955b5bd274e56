/* Chooses the loops that get a guard and a fast copy. */
#ifndef SR_VERSIONING_LOOPS_H
#define SR_VERSIONING_LOOPS_H

#include "transform/versioning/plan.h"

/* The instructions that a function may still grow by. Scans have their own, since a loop that runs
 * in vectors gains far more than one that only loses its checks. */
typedef struct {
  int64_t guards, scans;
} sr_growth_budget;

/* Plans guards for disjoint loops, whose sizes it takes from `*growth`. */
sr_plans sr_plan_loop_guards(sr_analysis *analysis, sr_host *host, sr_growth_budget *growth,
                             bool explains);

#endif
