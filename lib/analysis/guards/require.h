/* From a condition to the tests of a guard that imply it. Only the guard's own files use this. */
#ifndef SR_ANALYSIS_REQUIRE_H
#define SR_ANALYSIS_REQUIRE_H

#include "analysis/guards/guard.h"

static inline sr_analysis *sr_analysis_of(const sr_guard *guard) {
  return guard->lifter.region->analysis;
}

static inline sr_poly sr_guard_value(const sr_guard *guard, sr_id node, sr_reading reading) {
  sr_analysis *analysis = sr_analysis_of(guard);
  return sr_exact_value(&analysis->arena, analysis->graph, node, reading);
}

/* What is >= 0 when a one-bit node has its truth. */
sr_poly sr_literal_test(const sr_guard *guard, sr_literal literal);

/* Adds the tests under which a one-bit node has a truth, without taking it apart. On failure some
 * may have been added. */
bool sr_require_leaf(sr_guard *guard, sr_id id, bool truth);
/* Lifts a need, or leaves the tests as they were. It fails too if they could then never pass. */
bool sr_require(sr_guard *guard, sr_need need);
/* Lifts a need into tests that use the guard's names. On failure some may have been added. */
bool sr_lift_and_name(sr_guard *guard, sr_need need);

/* A length that is loaded again gets the name that the guard already has for it. */
sr_poly sr_with_usual_names(sr_guard *guard, sr_poly p);
/* Adds the nodes of the tests from `first` on to those names. */
void sr_add_names(sr_guard *guard, const sr_polys *tests, uint32_t first);

/* Takes back the tests from `first` on that say no more than an earlier one. */
void sr_drop_repeats(sr_polys *tests, uint32_t first);
/* Whether the guard is still of a size that may be extended. */
bool sr_has_room(const sr_guard *guard);

/* Whether the tests cannot all pass when the region is first reached, as far as a short search
 * shows. */
bool sr_is_infeasible(const sr_guard *guard);

#endif
