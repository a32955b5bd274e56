/* Chooses the loops that get a guard and a fast copy. */
#ifndef SR_VERSIONING_LOOPS_H
#define SR_VERSIONING_LOOPS_H

#include "transform/versioning/plan.h"

/* Plans guards for disjoint loops, whose sizes it takes from `*allowance`. */
sr_plans sr_plan_loop_guards(sr_analysis *analysis, sr_host *host, int64_t *allowance,
                             bool explains);

#endif
