/* Loop invariants, found on demand and kept as relations. */
#ifndef SR_ANALYSIS_INDUCTION_H
#define SR_ANALYSIS_INDUCTION_H

#include "analysis/analysis.h"

/* Finds the invariants of those of the loops that have not been tried. Returns whether it found
 * any. */
bool sr_find_invariants(sr_analysis *analysis, sr_span loops);

#endif
