/* Where a proof may have taken two uses of undef for one value.
 *
 * The analysis gives each value one number. But each use of undef may differ, and so may each use
 * of what is computed from it: `x > 9 ? 0 : x` can be anything. A proof therefore speaks of the
 * executions in which all uses agree. The program has those, so a constant that was proved is a
 * value that the program may give, and folding to it is right.
 *
 * An edit that keeps an operand needs more: its proof must hold however the uses differ. It does if
 * no undef can reach the value along two ways, since each choice is then one in which all uses
 * agree. The tests on the way hold for every choice, or else a branch was undefined. Such a value
 * is *coherent*. */
#ifndef SR_ANALYSIS_UNDEF_H
#define SR_ANALYSIS_UNDEF_H

#include "analysis/analysis.h"

/* Whether what is proved of a node holds of every value that a use of it may see. */
bool sr_is_coherent(sr_analysis *analysis, sr_id node);
/* The same, of a node's operands taken together. */
bool sr_has_coherent_operands(sr_analysis *analysis, sr_id node);

/* Whether an overflow intrinsic whose bit was proved clear may become arithmetic with the flag. */
bool sr_may_flag_overflow(sr_analysis *analysis, sr_id bit);

/* Call it when a node has been imported or a relation added. */
static inline void sr_forget_coherence(sr_analysis *analysis) { analysis->undef_origins = NULL; }

#endif
