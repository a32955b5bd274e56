/* A goal, and one attempt at it with the relations known so far. Clients use prover.h. */
#ifndef SR_ANALYSIS_GOAL_H
#define SR_ANALYSIS_GOAL_H

#include "analysis/analysis.h"

typedef struct {
  sr_id node;
  bool truth;
} sr_literal;

typedef enum {
  SR_GOAL_CONDITION, /* `condition` has its truth, or is poison */
  SR_GOAL_POLY,      /* `poly` >= 0 */
  SR_GOAL_FITS,      /* `operation` does not wrap in `reading`, or an operand is poison */
} sr_goal_kind;

typedef struct {
  sr_poly poly;
  sr_goal_kind kind;
  sr_id point;
  sr_literal condition;
  sr_id operation; /* an add, sub or mul */
  sr_reading reading;
  sr_span defined;         /* nodes that may be taken not to be poison */
  const sr_literal *given; /* conditions that may be taken to hold, and not to be poison */
  uint32_t given_count;
  const sr_poly *assumed; /* polynomials that may be taken to be >= 0 */
  uint32_t assumed_count;
  bool is_minor;    /* it is worth only a short search, without products or bounds */
  bool is_optional; /* it is no check, so it may be skipped where such goals keep failing */
} sr_goal;

/* The arrays live in the analysis's scratch arena, which the caller rewinds. */
typedef struct {
  bool proved;
  sr_ids facts, relations; /* what the proof used, and perhaps a little more */
  sr_ids ranges;           /* the symbols whose constant ranges it used */
  sr_ids phis;             /* the phis of loop headers that it met */
} sr_attempt;

sr_attempt sr_attempt_goal(sr_analysis *analysis, const sr_goal *goal);

/* A guess, and never a proof: whether the goal may hold while every loop is in its first iteration.
 * It says yes where it cannot tell how a loop starts. */
bool sr_may_hold_at_first(sr_analysis *analysis, const sr_goal *goal);

#endif
