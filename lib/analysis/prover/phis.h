/* What follows for a phi of a loop's header from the form of its steps. Proofs rest on these. */
#ifndef SR_ANALYSIS_PHIS_H
#define SR_ANALYSIS_PHIS_H

#include "analysis/analysis.h"

/* The one value that a phi of the loop's header has on entry, or SR_NONE. */
sr_id sr_start_of(const sr_graph *graph, sr_id loop, sr_id phi);

/* The number of low bits that a phi keeps because, on several paths, only multiples are added to
 * it. 0 if there is but one path. */
unsigned sr_kept_low_bits(const sr_graph *graph, sr_id loop, sr_id phi);

/* Whether a phi of a loop's header, once poison, stays so until the loop is left. */
bool sr_keeps_poison(const sr_graph *graph, sr_id phi);

/* The least number by which a node divides `phi`, or 0. */
sr_int sr_least_divisor(sr_analysis *analysis, const sr_node *node, sr_id phi);

/* The most back edges that a loop can take because it keeps dividing a phi or dropping its bits, or
 * SR_INT_MAX. */
sr_int sr_division_trips(sr_analysis *analysis, sr_id loop, sr_id phi);

#endif
