/* A stretch: consecutive iterations of a loop, from any one on, that a single guard covers.
 *
 * Its guard knows the header's phis only by their entry symbols, and counts from there. It leaves
 * out the blocks with *rare calls*: calls on side paths that may change what the guard read. An
 * iteration that enters such a block ends the stretch. */
#ifndef SR_ANALYSIS_STRETCH_H
#define SR_ANALYSIS_STRETCH_H

#include "analysis/guards/region.h"

/* `rare_calls` lists blocks. If there are any, the loop has no loops inside it. */
sr_region sr_stretch_region(sr_analysis *analysis, sr_host *host, sr_id loop, sr_ids rare_calls);

/* Whether a node is a phi of a stretch's own header. */
bool sr_is_entered_phi(const sr_region *region, sr_id node);

/* The one value that a merge has in the region if only a rare call brings another, or the node. */
sr_id sr_without_rare_calls(const sr_region *region, sr_id id);

/* Whether a node is an entered phi that nothing but a break changes. */
bool sr_is_steady(const sr_region *region, sr_id node);

/* Whether each way into its header shows that an entered phi is not poison. */
bool sr_is_defined_on_entry(const sr_region *region, sr_id phi);

/* Of the span, or of an entry symbol. */
sr_limits sr_stretch_limits(const sr_region *region, sr_id symbol);

#endif
