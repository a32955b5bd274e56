/* Gives regions a fast copy without their settled checks, and a slow one for a failed guard. */
#ifndef SR_VERSIONING_CLONE_H
#define SR_VERSIONING_CLONE_H

#include "transform/versioning/plan.h"

/* The plans' regions are disjoint. The analysis is stale afterwards. `certify` is the directory for
 * certificates, or empty. */
void sr_clone_regions(sr_analysis *analysis, const sr_plans *plans, const char *certify);

#endif
