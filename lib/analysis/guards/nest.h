/* What a scan needs besides, if its region is a loop with one more inside. Only scan.c uses this.
 */
#ifndef SR_ANALYSIS_NEST_H
#define SR_ANALYSIS_NEST_H

#include "analysis/guards/scan.h"

/* Extends the guard so that the inner loop ends at its latch after exactly `inner_last` + 1 trips.
 */
bool sr_fix_inner_trips(sr_guard *guard, sr_scan *scan);

/* Whether a branch that is neither a check nor an exit of the outer loop leaves those trips as they
 * are. It may be one that enters the inner loop, which the guard then settles. */
bool sr_follow_nest_branch(sr_guard *guard, const sr_scan *scan, sr_id block);

/* The same for a check: the checked iteration must skip nothing after a failure that it survives.
 */
bool sr_follow_nest_check(const sr_region *region, const sr_check *check);

/* Call it once the bounds are chosen. Returns false if the scanned streams have holes. */
bool sr_finish_nest(sr_guard *guard, const sr_scan *scan);

#endif
