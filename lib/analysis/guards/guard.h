/* A guard: a test before a region that, when it passes, settles some of the checks inside. */
#ifndef SR_ANALYSIS_GUARD_H
#define SR_ANALYSIS_GUARD_H

#include "analysis/guards/lift.h"
#include "analysis/prover/goal.h"
#include "ir/checks.h"

/* All of one list are >= 0, or all of the other. */
typedef struct {
  sr_polys sides[2];
} sr_either;

/* -2^bits <= symbol < 2^bits. */
typedef struct {
  sr_id symbol;
  unsigned bits;
} sr_box;

typedef struct {
  sr_lifter lifter; /* its `left` are the plain tests */
  SR_VECTOR(sr_either) choices;
  SR_VECTOR(sr_box) boxes;
  SR_VECTOR(sr_literal) settled; /* one-bit nodes, and what they are in the region when it passes */
  sr_ids names;                  /* the region's nodes that the tests mention */
  uint32_t awaited_choices;      /* so many are in the conditions of early loads */
  bool is_void;                  /* it cannot be finished */
} sr_guard;

sr_guard sr_guard_new(sr_region *region);

/* Extends the guard to settle a check, or as many of its parts as it can. Returns the share of the
 * parts that are settled, from 0 to 1. */
double sr_guard_cover(sr_guard *guard, const sr_check *check);

/* Call it after the last check. If the guard rests on something that it could not test, returns
 * false and leaves it empty: offer the checks again. That happens a few times at most. */
bool sr_guard_finish(sr_guard *guard);

#endif
