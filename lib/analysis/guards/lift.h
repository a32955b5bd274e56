/* Lifts a goal out of a region: what is left of it once everything that changes there is replaced
 * by its bounds. What is left is enough for the goal, and is meant to be little more than that. */
#ifndef SR_ANALYSIS_LIFT_H
#define SR_ANALYSIS_LIFT_H

#include "analysis/guards/need.h"
#include "analysis/guards/recurrence.h"

/* The bounds that count as coarse: a need against a type's limit may take a value to be anywhere in
 * its range if that has no more bits than this. With more, the guard would often fail. */
enum { SR_MAX_COARSE_BITS = 24 };

/* A test that keeps its values below 2^this is not expected to pass. */
enum { SR_MIN_ROOM_BITS = 6 };

typedef struct {
  sr_region *region;
  sr_polys left;     /* each must be >= 0 at the guard */
  sr_trips **trips;  /* by loop, from the region's own; null where not asked for */
  sr_id obstacle;    /* the last node that had no useful bound, or SR_NONE */
  int steps;         /* left for the present need */
  sr_id exempt_loop; /* the goal need not hold in its last iteration, or that of its stretch */
  bool is_coarse;    /* a bound was used that the program may never reach */
} sr_lifter;

sr_lifter sr_lifter_new(sr_region *region);

/* Adds to `left`. On failure, that may have grown too. */
bool sr_lift(sr_lifter *lifter, sr_need need);

/* What a trip symbol in `left` stands for. */
static inline const sr_trips *sr_lifted_trips(const sr_lifter *lifter, sr_id loop) {
  return lifter->trips[loop - lifter->region->loop];
}

#endif
