/* The accesses of a loop as streams, and the tests that keep a store from a stream. */
#ifndef SR_ANALYSIS_STREAMS_H
#define SR_ANALYSIS_STREAMS_H

#include "analysis/guards/scan.h"

/* Whether an access in a stretch is a stream, provided that what this adds to `needs` is >= 0 in
 * each iteration. */
bool sr_find_stream(sr_region *region, LLVMValueRef access, sr_stream *stream, sr_polys *needs);

/* Adds what keeps the scan's stores from changing the values that it bounds. Returns false if one
 * is bound to. */
bool sr_find_gaps(const sr_region *region, sr_scan *scan);

#endif
