/* Replaces a call of `_FORTIFY_SOURCE` by the plain function where its length fits. */
#ifndef SR_TRANSFORM_FOLDING_FORTIFY_H
#define SR_TRANSFORM_FOLDING_FORTIFY_H

#include "transform/edit/edits.h"

/* `only` says by node which lengths and sizes are worth a question; null for all. */
void sr_plan_plain_calls(sr_analysis *analysis, const bool *only, sr_edits *edits);

#endif
