/* Constant ranges, on demand and memoised. A node's is its data range. A sigma's is that,
 * intersected with the control ranges of the edges that dominate it. */
#ifndef SR_ANALYSIS_RANGES_H
#define SR_ANALYSIS_RANGES_H

#include "analysis/ranges/transfer.h"

/* How a cycle is solved, here and across functions. */
enum {
  /* A phi steps to the bounds that its loop tests this many times, then to the type's limits. */
  SR_MAX_STEPPINGS = 6,
  /* The constants that it may step to: three for each test. Each widening looks at them all. */
  SR_MAX_STEPS = 24,
  /* After this many sweeps over a component, its cyclic phis are given up. */
  SR_MAX_SWEEPS = 48,
  /* A second narrowing sweep reaches the phis; a third rarely adds anything. */
  SR_NARROWING_SWEEPS = 2,
};

/* The result stays valid until sr_forget_ranges. */
const sr_range *sr_range_of(sr_analysis *analysis, sr_id version);

static inline const sr_range *sr_range_at(sr_analysis *analysis, sr_id node, sr_id point) {
  return sr_range_of(analysis, sr_version_at(analysis->essa, node, point));
}

static inline const sr_interval *sr_interval_at(sr_analysis *analysis, sr_id node, sr_id point) {
  return &sr_range_at(analysis, node, point)->integer;
}

/* For when what a node declares has changed. */
void sr_forget_ranges(sr_analysis *analysis);

/* Whether a version's range has been computed so far. */
bool sr_range_is_computed(const sr_analysis *analysis, sr_id version);

#endif
