/* The prover's tier that substitutes symbolic bounds into a goal. Clients use prover.h. */
#ifndef SR_ANALYSIS_SUBSTITUTION_H
#define SR_ANALYSIS_SUBSTITUTION_H

#include "analysis/prover/goal.h"

enum {
  /* Behind this many phis, bounds are tried before cases, which would reach only a few of them. */
  SR_MANY_MERGES = 64,
};

/* The most phis on a chain of definitions that the goal's values are computed from. A phi that is
 * beyond both cases and induction counts as SR_MANY_MERGES. It is 0 for SR_GOAL_FITS: a flag is
 * not worth the bounds on both sides that it would take. */
uint32_t sr_merges_behind(sr_analysis *analysis, const sr_goal *goal);

/* It makes no use of what the goal gives or assumes. */
bool sr_follows_by_substitution(sr_analysis *analysis, const sr_goal *goal);

#endif
