/* A part of a function that one guard can stand before: a loop, or a straight run of checks. */
#ifndef SR_ANALYSIS_REGION_H
#define SR_ANALYSIS_REGION_H

#include "analysis/analysis.h"
#include "bridge/regions.h"

typedef SR_VECTOR(LLVMValueRef) sr_values;
typedef SR_VECTOR(sr_poly) sr_polys;

/* A load in the region that the guard does in advance. */
typedef struct {
  sr_id node, address;
  /* It is safe only once the checks before it are known to pass: after these tests, and so many of
   * the guard's choices. */
  bool waits;
  sr_polys tests;
  uint32_t choices;
} sr_early_load;

typedef struct {
  sr_analysis *analysis;
  sr_host *host;
  sr_id loop; /* SR_NONE for a run, which starts with the terminator of its first block */
  sr_span blocks;
  sr_id before, point; /* the guard stands at the end of this block, or on the way from it */
  /* Loads that were taken to keep their value, in the order that they were first relied on. Those
   * that a store may hit are only as good as a test that it misses. */
  SR_VECTOR(sr_early_load) loads;
  uint32_t covered_loads; /* how many of them have that test in the guard */
  sr_ids settled_checks;  /* blocks whose checks pass if the guard so far does */
  bool awaits_checks;     /* a load was refused that more settled checks might make safe */
  sr_map verdicts;
  sr_values writers;
  bool knows_writers;
} sr_region;

sr_region sr_loop_region(sr_analysis *analysis, sr_host *host, sr_id loop);
sr_region sr_run_region(sr_analysis *analysis, sr_host *host, sr_span blocks);

/* Whether a node has been computed when the guard runs. */
bool sr_precedes_region(const sr_region *region, sr_id node);

/* A phi's input may do neither: it can come from one of several ways into a loop. */
bool sr_is_in_region(const sr_region *region, sr_id node);

/* Whether a node has one value throughout `loop`, which is in the region, or throughout the region
 * for SR_NONE. In that case the guard can compute it safely. May add to `region->loads`. */
bool sr_is_fixed(sr_region *region, sr_id node, sr_id loop);

bool sr_is_early_load(const sr_region *region, sr_id node);
/* The region's stores that may change what a fixed load reads. */
sr_values sr_stores_over(sr_region *region, sr_id load);
/* From now on the load is not fixed. */
void sr_distrust_load(sr_region *region, sr_id load);

#endif
