/* Loop invariants, found on demand and kept as relations. */
#ifndef SR_ANALYSIS_INDUCTION_H
#define SR_ANALYSIS_INDUCTION_H

#include "analysis/prover/goal.h"

/* Finds the invariants of those of these phis of loop headers that have not been tried. Returns
 * whether it found any. */
bool sr_find_phi_invariants(sr_analysis *analysis, sr_span phis);
/* The same for all the phis of a loop. */
void sr_find_invariants(sr_analysis *analysis, sr_id loop);
/* A cheaper search, for a phi's bounds by what is fixed in its loop. It takes the phi's one try. */
void sr_find_phi_bounds(sr_analysis *analysis, sr_id phi);

/* Whether the invariants of the phis that a failed attempt met are worth finding: some phi has not
 * been tried, and the goal holds at least in the first iteration, which every invariant admits. */
bool sr_induction_may_help(sr_analysis *analysis, const sr_goal *goal, const sr_attempt *failed);

#endif
