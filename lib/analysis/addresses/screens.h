/* Where to test premises, and which checks then rely on them.
 *
 * A *screen* tests one premise before a block's terminator. If that fails, control goes on in a
 * slow copy, which has the exact checks, from that terminator on. The copy has every block on a
 * path from a screen to a check that relies on it, and any edge out of those goes back to the fast
 * code. So a check is reached in the fast code only if its screens passed when they were last met.
 */
#ifndef SR_ANALYSIS_ADDRESSES_SCREENS_H
#define SR_ANALYSIS_ADDRESSES_SCREENS_H

#include "analysis/addresses/premises.h"
#include "bridge/bridge.h"

typedef struct {
  sr_check check;      /* its branch is null unless the block ends in a check on addresses */
  sr_outcomes settled; /* the parts of the check that the fast code does without */
  SR_VECTOR(sr_premise) screens;
  bool is_copied; /* the whole of it. Of another block with screens, the terminator is */
} sr_screened_block;

/* Whether a block ends in a check that screens will make cheap, so that a guard would save little.
 */
bool sr_is_left_to_screens(const sr_graph *graph, sr_id block);

/* By block. */
sr_screened_block *sr_plan_screens(sr_analysis *analysis, sr_host *host);

#endif
