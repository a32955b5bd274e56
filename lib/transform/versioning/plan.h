/* A guard that has been chosen, with how its region is to be entered and left. */
#ifndef SR_VERSIONING_PLAN_H
#define SR_VERSIONING_PLAN_H

#include "analysis/guards/scan.h"
#include "analysis/guards/tidy.h"

/* What ends a loop, failures apart. A search has an exit that depends on what it loads or calls. In
 * a large loop, one on a side path is taken to be rare. */
typedef enum { SR_COUNTED, SR_MAY_END_EARLY, SR_SEARCH } sr_ending;

typedef struct {
  sr_region region;
  sr_ending ending;
  sr_guard guard; /* tidied, and for `region` */
  /* Unless each is >= 0, the loop is too short for its guard. They settle nothing, so they are
   * computed in the word, where they may wrap. */
  sr_polys trip_tests;
  const sr_scan *scan; /* null unless a stretch runs in blocks */
  sr_ids long_loops;   /* loops inside whose own trip tests are among those */
  unsigned break_even; /* iterations that pay for the guard */
  unsigned peels;      /* iterations of a stretch's loop that run checked before its guard */
  bool is_speculative; /* the guard may well fail on valid input */
  bool is_compact;     /* neither copy is to be unrolled */
} sr_plan;

typedef SR_VECTOR(sr_plan *) sr_plans;

static inline sr_plan *sr_plan_new(sr_region region) {
  sr_plan *plan = SR_NEW(&region.analysis->arena, sr_plan, 1);
  plan->region = region;
  plan->guard = sr_guard_new(&plan->region);
  return plan;
}

#endif
