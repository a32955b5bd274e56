/* Closed forms of a loop's phis, and the number of its iterations.
 *
 * These hold modulo 2^width for the values that operations give without their flags, so they need
 * no proof that nothing wraps. That is left to the guard. */
#ifndef SR_ANALYSIS_RECURRENCE_H
#define SR_ANALYSIS_RECURRENCE_H

#include "analysis/guards/fixed.h"

/* A polynomial that is congruent to a node, over nodes that are not arithmetic or that precede the
 * region. `reading` is a preference for those. */
sr_poly sr_residue(sr_region *region, sr_id node, sr_reading reading);

/* The same, for a node that is not poison. */
sr_poly sr_defined_residue(sr_region *region, sr_id node, sr_reading reading);

/* What an entered phi is at the start of its stretch, in the given reading. */
static inline sr_poly sr_entry_value(const sr_region *region, sr_id phi, sr_reading reading) {
  sr_analysis *analysis = region->analysis;
  return sr_poly_symbol(&analysis->arena,
                        sr_entry_symbol(analysis->graph, sr_symbol(phi, reading)));
}

/* A polynomial with each entry symbol replaced by what it is congruent to in the first iteration.
 */
sr_poly sr_at_loop_start(sr_region *region, sr_poly p);

/* A phi of a loop's header is congruent to start + step * counter; else unknown. */
sr_poly sr_closed_form(sr_region *region, sr_id phi, sr_reading reading);

/* A residue modulo 2^width, in which a phi of `loop` whose first step differs from the others, as
 * in Rust's `step_by`, is replaced by a form in its counter. That form also has the phi which makes
 * the difference, and is of use if the residue cancels it. */
sr_poly sr_close_lagging_phis(sr_region *region, sr_id loop, sr_poly residue, unsigned width);

/* Unless it is poison, a phi is congruent to `*start` plus a sum of one step for each iteration so
 * far, all within the returned limits. */
sr_limits sr_step_limits(sr_region *region, sr_id phi, sr_reading reading, sr_poly *start);

/* The test that `fact` comes from fails when the counter reaches `last`, provided that each of the
 * conditions is >= 0. If `divisor` is not 1, `last` is the loop's trip symbol, which stands for
 * max(dividend, 0) / max(divisor, 1), rounded down. */
typedef struct {
  sr_poly last, dividend, divisor;
  sr_polys conditions;
  sr_id fact;
} sr_trips;

bool sr_count_trips(sr_region *region, sr_id loop, sr_trips *trips);

/* Whether a test on the way to `point` keeps it from being reached when the counter is `count`. */
bool sr_skips_iteration(sr_region *region, sr_id loop, sr_id point, sr_poly count);

/* Whether a comparison keeps its `truth` until a counter of the loop reaches some value. */
bool sr_is_counted_test(sr_region *region, sr_id loop, sr_id test, bool truth);

#endif
