/* What has one value throughout a region, so that its guard can compute it. */
#ifndef SR_ANALYSIS_FIXED_H
#define SR_ANALYSIS_FIXED_H

#include "analysis/guards/stretch.h"

/* Starts a goal, which has assumed nothing so far. */
static inline void sr_begin_goal(sr_region *region) { region->assumed.count = 0; }

/* Whether a node has one value throughout `loop`, which is in the region, or throughout the region
 * for SR_NONE. In that case the guard can compute it safely. The answer may rest on loads, which
 * the present goal has then assumed. */
bool sr_is_fixed(sr_region *region, sr_id node, sr_id loop);

/* Whether the guard has taken on a load. */
bool sr_is_early_load(const sr_region *region, sr_id node);

/* Whether the guard would compute the same value for two fixed nodes. */
bool sr_are_alike(const sr_region *region, sr_id a, sr_id b);

#endif
