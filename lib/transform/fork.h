/* Gives regions a fast copy without their settled checks, and a slow one for when the guard fails.
 */
#ifndef SR_TRANSFORM_FORK_H
#define SR_TRANSFORM_FORK_H

#include "analysis/guards/guard.h"

typedef SR_VECTOR(sr_guard *) sr_guards;

/* The instructions in some blocks, leaving out those that cost nothing. */
unsigned sr_code_size(const sr_graph *graph, sr_span blocks);
/* Whether the region's blocks may be copied, and the edges into it split. */
bool sr_can_fork(const sr_region *region);

/* The guards are tidied, and their regions are disjoint. The analysis is stale afterwards. */
void sr_fork_regions(sr_analysis *analysis, const sr_guards *guards);

#endif
