/* A guard: a test before a region that, when it passes, *settles* some of the checks inside: it
 * implies that they pass too. */
#ifndef SR_ANALYSIS_GUARD_H
#define SR_ANALYSIS_GUARD_H

#include "analysis/guards/lift.h"
#include "analysis/prover/goal.h"
#include "ir/checks.h"

enum {
  /* A guard sends a wider factor the slow way, so that the product of two is exact in 64 bits. A
   * test with a wider constant is taken to be against the limit of a type. */
  SR_GUARD_FACTOR_BITS = 30,
};

/* All of one list are >= 0, or all of the other. */
typedef struct {
  sr_polys sides[2];
} sr_either;

/* -2^bits <= symbol < 2^bits. On the span it is no test, but the most that the guard may choose. */
typedef struct {
  sr_id symbol;
  unsigned bits;
} sr_box;

/* The guard chooses a span with rate * span <= room. It has a test that room >= 0. */
typedef struct {
  sr_poly room;
  sr_int rate;
} sr_span_limit;

typedef struct {
  sr_lifter lifter; /* its `left` are the plain tests */
  SR_VECTOR(sr_either) choices;
  SR_VECTOR(sr_box) boxes;
  SR_VECTOR(sr_span_limit) span_limits; /* set when it is tidied */
  /* The test that ends a stretch's one latch stays true until its last iteration. */
  bool counts_for_latch;
  bool takes_only_counted;       /* while an exit is covered */
  SR_VECTOR(sr_literal) settled; /* one-bit nodes, and what they are in the region when it passes */
  sr_ids names;                  /* the region's nodes that the tests mention */
  uint32_t awaited_choices;      /* so many are in the conditions of early loads */
  bool has_failed;               /* it cannot be finished */
} sr_guard;

sr_guard sr_guard_new(sr_region *region);

/* Extends the guard to settle a check, or as many of its parts as it can. Returns the share of the
 * parts that are settled, from 0 to 1. */
double sr_guard_cover(sr_guard *guard, const sr_check *check);

/* Extends the guard of a stretch so that it ends before a counted test leaves the loop at `block`.
 */
void sr_guard_cover_exit(sr_guard *guard, sr_id block);

/* Extends the guard to settle a condition that needs no load. */
bool sr_guard_cover_literal(sr_guard *guard, sr_literal literal);

/* Extends it so that a condition holds in each iteration of a loop but the last, without settling
 * it. */
bool sr_guard_until_last(sr_guard *guard, sr_id loop, sr_literal literal);

/* For clients that reason by other means. The first ends a goal: it takes on the loads that were
 * assumed, with tests that each polynomial is >= 0 in every iteration. If it fails, the guard must
 * be dropped. The second notes that a one-bit node will have its truth. */
bool sr_guard_require(sr_guard *guard, const sr_polys *needs);
void sr_guard_settle(sr_guard *guard, sr_literal literal);
bool sr_is_settled(const sr_guard *guard, sr_literal literal);

/* Call it after the last check. If the guard rests on something that it could not test, returns
 * false and leaves it empty: offer the checks again. That happens a few times at most. */
bool sr_guard_finish(sr_guard *guard);

#endif
