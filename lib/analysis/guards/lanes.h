/* A guess at what LLVM's vectoriser takes. A scan pays only if the loop then runs in vectors. */
#ifndef SR_ANALYSIS_LANES_H
#define SR_ANALYSIS_LANES_H

#include "analysis/guards/scan.h"

/* Whether the iterations of a stretch whose checks are all settled could run side by side. */
bool sr_may_vectorise(sr_guard *guard, const sr_scan *scan);

#endif
