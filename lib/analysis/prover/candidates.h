/* Guesses at a loop's invariants. Nothing here needs to be right: induction checks each one. */
#ifndef SR_ANALYSIS_CANDIDATES_H
#define SR_ANALYSIS_CANDIDATES_H

#include "analysis/analysis.h"

/* poly >= 0, over the header's phis, the loop's counter and values from before the loop. */
typedef struct {
  sr_poly poly;
  unsigned slack; /* if it fails, try again with up to this much added, one at a time */
} sr_candidate;

typedef SR_VECTOR(sr_candidate) sr_candidates;

/* Guesses for the loop's own among `phis`, and for those that may bound its counter: the ones that
 * its exits test, and those with a fixed step. It skips those that are marked in `tried`, by node,
 * and marks the rest. Allocates in the scratch arena. */
sr_candidates sr_guess_invariants(sr_analysis *analysis, sr_id loop, sr_span phis, bool *tried);

#endif
