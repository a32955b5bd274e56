/* The part of the bridge that makes a copy which can be entered in its middle. */
#ifndef SR_BRIDGE_DETOURS_H
#define SR_BRIDGE_DETOURS_H

#include <llvm-c/Core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Copies `blocks` into `copies`. Each of `gates` is a branch whose two successors are one of those
 * blocks, without phis, and its second becomes the copy. Edges between the blocks stay within their
 * own copy, and every use of their values then sees the one that ran last. */
void sr_llvm_add_detours(const LLVMBasicBlockRef *blocks, LLVMBasicBlockRef *copies, unsigned count,
                         const LLVMValueRef *gates, unsigned gate_count);

#ifdef __cplusplus
}
#endif

#endif
