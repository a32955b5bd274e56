/* Gives regions a fast copy without their settled checks, and a slow one for when the guard fails.
 */
#ifndef SR_VERSIONING_FORK_H
#define SR_VERSIONING_FORK_H

#include "transform/versioning/plan.h"

/* The plans' regions are disjoint. The analysis is stale afterwards. `certify` is the directory for
 * certificates, or empty. */
void sr_fork_regions(sr_analysis *analysis, const sr_plans *plans, const char *certify);

#endif
