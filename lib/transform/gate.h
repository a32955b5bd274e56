/* Writes a guard as IR. The code cannot fault, divide by zero or yield poison. */
#ifndef SR_TRANSFORM_GATE_H
#define SR_TRANSFORM_GATE_H

#include "analysis/guards/tidy.h"
#include "transform/edits.h"

/* Emits a tidied guard at the end of `gate`, which leads straight into its region's `blocks`, and
 * returns its condition. `*gate` becomes the last of its blocks. Adds to `edits` what the region's
 * loads become when it passes. */
LLVMValueRef sr_emit_guard(const sr_guard *guard, LLVMBasicBlockRef *gate,
                           const LLVMBasicBlockRef *blocks, sr_edits *edits);

#endif
