/* Makes a guard exact in machine arithmetic, and as short as it can be. */
#ifndef SR_ANALYSIS_TIDY_H
#define SR_ANALYSIS_TIDY_H

#include "analysis/guards/guard.h"

/* Bounds a symbol, unless that says nothing new. */
void sr_add_box(sr_guard *guard, sr_id symbol, unsigned bits);

/* Adds the boxes that keep the tests from wrapping, and drops the tests that the rest imply.
 * Returns false if some test cannot be computed. */
bool sr_tidy_guard(sr_guard *guard);

/* p >= 0 as `more >= less`, with the width and the reading in which both sides are exact whenever
 * the guard's boxes hold. The width is 0 if there is none. */
typedef struct {
  sr_poly more, less;
  unsigned width;
  sr_reading reading;
} sr_comparison;

sr_comparison sr_guard_comparison(const sr_guard *guard, sr_poly p);

/* The same for a test that only says whether a loop is long, and may wrap. */
sr_comparison sr_trip_comparison(const sr_guard *guard, sr_poly p);

/* The width in which a trip symbol's quotient is exact, or 0. */
unsigned sr_division_width(const sr_guard *guard, const sr_trips *trips);

/* Whether two limits on the span differ only in the `more` of their comparisons, so that the lesser
 * of those can stand for both. */
bool sr_are_alike_limits(const sr_guard *guard, sr_span_limit a, sr_span_limit b);

/* A test as it is for the first iteration of a stretch alone. */
sr_poly sr_at_zero_span(const sr_guard *guard, sr_poly p);

/* The longest span that the guard of a stretch can ever choose. */
sr_int sr_longest_span(const sr_guard *guard);

/* About how many instructions the guard takes. */
unsigned sr_guard_cost(const sr_guard *guard);

#endif
