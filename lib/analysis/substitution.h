/* The prover's tier that substitutes symbolic bounds into a goal. Clients use prover.h. */
#ifndef SR_ANALYSIS_SUBSTITUTION_H
#define SR_ANALYSIS_SUBSTITUTION_H

#include "analysis/goal.h"

/* The most phis on a chain of definitions that the goal's values are computed from. A phi that is
 * beyond both cases and induction counts as SR_MANY_MERGES. */
uint32_t sr_merges_behind(sr_analysis *analysis, const sr_goal *goal);

/* It makes no use of what the goal gives or assumes. */
bool sr_follows_by_substitution(sr_analysis *analysis, const sr_goal *goal);

#endif
