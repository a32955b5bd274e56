/* Makes the fast copy of a loop run one stretch, and then hand over to the original. */
#ifndef SR_VERSIONING_HANDOVER_H
#define SR_VERSIONING_HANDOVER_H

#include "transform/versioning/guard_tests.h"

/* The instructions that this adds to a loop of the given size. */
unsigned sr_handover_size(const sr_plan *plan, unsigned size);

/* The guard's region must still be as it was, and its `slow` block must lead to the original.
 * Returns the latch of the fast loop. */
LLVMValueRef sr_hand_over(sr_guard_code *code);

#endif
