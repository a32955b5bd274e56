/* Gives regions a fast copy without their settled checks, and a slow one for when the guard fails.
 */
#ifndef SR_TRANSFORM_FORK_H
#define SR_TRANSFORM_FORK_H

#include "analysis/guards/guard.h"

/* On the latches of a loop that has had its chance, and on the checks of a slow copy. */
#define SR_VERSIONED_PROPERTY "symrange.versioned"
#define SR_SLOW_METADATA "symrange.slow"

typedef SR_VECTOR(sr_guard *) sr_guards;

/* The instructions in some blocks, leaving out those that cost nothing. */
unsigned sr_code_size(const sr_graph *graph, sr_span blocks);
/* Whether the region's blocks may be copied, and the edges into it split. */
bool sr_can_fork(const sr_region *region);
bool sr_is_slow_check(LLVMValueRef branch);

/* The guards are tidied, and their regions are disjoint. The analysis is stale afterwards. */
void sr_fork_regions(sr_analysis *analysis, const sr_guards *guards);

#endif
