/* Goals that failed, remembered from one run of a pass to the next.
 *
 * Inlining brings the same check, in the same surroundings, before the prover again and again. A
 * goal is known here by a hash of the values and facts nearest to it. Two goals that share a hash
 * by chance cost a proof, never soundness. */
#ifndef SR_ANALYSIS_FAILED_GOALS_H
#define SR_ANALYSIS_FAILED_GOALS_H

#include "analysis/prover/goal.h"

/* Zeroed, it is empty. */
typedef struct sr_failed_goals {
  sr_arena arena;
  sr_map efforts; /* the greatest that failed, by fingerprint */
} sr_failed_goals;

/* Of a goal that is a condition. */
uint64_t sr_fingerprint(sr_analysis *analysis, const sr_goal *goal);

#endif
