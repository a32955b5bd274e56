/* What a guard saves and what it costs, in instructions. */
#ifndef SR_VERSIONING_COST_H
#define SR_VERSIONING_COST_H

#include "transform/versioning/plan.h"

enum {
  /* A comparison and a branch, and a share of what the check keeps LLVM from doing. */
  SR_CHECK_COST = 3,
};

/* How often a block is expected to run for each call of its function. */
double sr_block_frequency(const sr_region *region, sr_id block);
/* How often a region's loop is entered. */
double sr_entry_frequency(const sr_region *region);
/* The instructions that a region runs for each call of its function. */
double sr_region_work(const sr_region *region);

/* What a scanned loop saves by running in vectors, besides its checks. */
double sr_vector_gain(const sr_region *region);

sr_ending sr_ending_of(sr_region *region);

/* Makes sure that a loop cannot lose much by its guard however soon it ends, by giving the plan
 * trip tests or peeled iterations. Returns false if that cannot be done, or the guard cannot pay.
 */
bool sr_protect_short_loops(sr_plan *plan);

#endif
