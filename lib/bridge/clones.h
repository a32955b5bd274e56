/* Copies of blocks within their function, which stays in SSA form. They differ in how the copy is
 * entered. */
#ifndef SR_BRIDGE_CLONES_H
#define SR_BRIDGE_CLONES_H

#include <llvm-c/Core.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Copies blocks into `copies`, which nothing leads to yet. Uses elsewhere see whichever copy ran.
 * With `renames_scopes` the copies get alias scopes of their own, as another iteration must. */
void sr_llvm_copy_blocks(const LLVMBasicBlockRef *blocks, LLVMBasicBlockRef *copies, unsigned count,
                         const char *suffix, bool renames_scopes);

/* Copies `blocks`, which are entered only at the first and never go back to it, and leads the edges
 * from `sources` to the copy of the first, which it returns. Some other edge must remain. */
LLVMBasicBlockRef sr_llvm_divert(const LLVMBasicBlockRef *blocks, unsigned count,
                                 const LLVMBasicBlockRef *sources, unsigned source_count);

/* Copies `blocks` into `copies`. Each of `branches` is a branch whose two successors are one of
 * those blocks, without phis, and its second becomes the copy. Edges between the blocks stay within
 * their own copy, and every use of their values then sees the one that ran last. */
void sr_llvm_add_detours(const LLVMBasicBlockRef *blocks, LLVMBasicBlockRef *copies, unsigned count,
                         const LLVMValueRef *branches, unsigned branch_count);

#ifdef __cplusplus
}
#endif

#endif
