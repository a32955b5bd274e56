/* The one prover. Every client asks it, and it tries the cheap means first: constant ranges, then
 * the facts around the goal with cases and products, then the invariants of the loops that it met.
 * Symbolic bounds serve the goals that lie behind more phis than those can follow.
 */
#ifndef SR_ANALYSIS_PROVER_H
#define SR_ANALYSIS_PROVER_H

#include "analysis/prover/goal.h"

/* How far to go. */
typedef enum { SR_BY_RANGES, SR_BY_FACTS, SR_BY_INDUCTION } sr_effort;

/* What a proof used. The arrays live as long as the analysis. */
typedef struct {
  sr_effort effort;
  sr_ids facts, relations;
  sr_ids ranges;  /* the symbols whose constant ranges a query used */
  sr_id point;    /* where it took those ranges */
  bool by_bounds; /* by substituting symbolic bounds, which keep no list of facts */
} sr_proof;

/* Whether the goal holds in every defined execution. `proof` may be null. */
bool sr_prove(sr_analysis *analysis, const sr_goal *goal, sr_effort effort, sr_proof *proof);

/* Whether the length of a fortified call is at most its size. */
bool sr_prove_fit(sr_analysis *analysis, const sr_fortified *call, sr_proof *proof);

/* For those who show or test the invariants: tries the loops that no goal has needed. */
void sr_find_all_invariants(sr_analysis *analysis);

static inline sr_goal sr_condition_goal(sr_id node, bool truth, sr_id point) {
  return (sr_goal){.kind = SR_GOAL_CONDITION, .point = point, .condition = {node, truth}};
}

#endif
