/* Makes a fortified call plain where its length fits.
 *
 *   if (n <= 64) __memcpy_chk(to, from, n, 64);    becomes    if (n <= 64) memcpy(to, from, n);
 */
#ifndef SR_TRANSFORM_FOLDING_FORTIFY_H
#define SR_TRANSFORM_FOLDING_FORTIFY_H

#include "transform/edit/edits.h"

/* `only` says by node which lengths and sizes are worth a question; null for all. */
void sr_plan_plain_calls(sr_analysis *analysis, const bool *only, sr_edits *edits);

#endif
