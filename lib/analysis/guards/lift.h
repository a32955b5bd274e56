/* Lifts a goal out of a region: what is left of it once everything that changes there is replaced
 * by its bounds. What is left is enough for the goal, and is meant to be little more than that. */
#ifndef SR_ANALYSIS_LIFT_H
#define SR_ANALYSIS_LIFT_H

#include "analysis/guards/recurrence.h"

enum {
  /* Symbols removed from one goal: along one chain, by recursion, and in all. */
  SR_MAX_LIFT_STEPS = 400,
  /* A guard asks for room for all that data could be only if that is this small: a table for a
     byte, or, against a type's limit, a 24-bit value or a 16-bit step. More would often fail. */
  SR_MAX_ROOMY_BITS = 24,
  /* A product that must stay below a linear term and less than this is not expected to. */
  SR_MIN_ROOM_BITS = 6,
};

/* poly >= 0 is wanted whenever `point`, in `block`, is reached with the `defined` nodes not poison.
 */
typedef struct {
  sr_poly poly;
  sr_span defined;
  sr_id block, point;
  bool is_roomy; /* its bound is a type's limit, so coarse reasoning is likely to be enough */
  bool used_fact;
  unsigned depth;
} sr_need;

typedef struct {
  sr_region *region;
  sr_polys left;    /* each must be >= 0 at the guard */
  sr_trips **trips; /* by loop, from the region's own; null where not asked for */
  sr_id obstacle;   /* the last node that had no useful bound, or SR_NONE */
  int steps;
  sr_id spared_loop; /* the goal need not hold in its last iteration, or that of its stretch */
  bool is_coarse;    /* a bound was used that the program may never reach */
} sr_lifter;

sr_lifter sr_lifter_new(sr_region *region);

/* Adds to `left`. On failure, that may have grown too. */
bool sr_lift(sr_lifter *lifter, sr_need demand);

/* What a trip symbol in `left` stands for. */
static inline const sr_trips *sr_lifted_trips(const sr_lifter *lifter, sr_id loop) {
  return lifter->trips[loop - lifter->region->loop];
}

/* Whether the prover may speak of a polynomial in place of a test at the end of `block`. The test
 * freezes a value that may be poison, and the prover would take it for its operation's result. */
bool sr_is_provable_form(const sr_region *region, sr_poly p, sr_id block, sr_id point,
                         sr_span defined);

#endif
