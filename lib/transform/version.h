/* Chooses the loops that get a guard and a fast copy. */
#ifndef SR_TRANSFORM_VERSION_H
#define SR_TRANSFORM_VERSION_H

#include "transform/fork.h"

/* Plans guards for disjoint loops, whose sizes it takes from `*allowance`. */
sr_guards sr_plan_loop_guards(sr_analysis *analysis, sr_host *host, int64_t *allowance,
                              bool explains);

#endif
