/* The part of the bridge that makes room for added code. */
#ifndef SR_BRIDGE_SPLITS_H
#define SR_BRIDGE_SPLITS_H

#include <llvm-c/Core.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Puts a new block on all the edges from a branch, switch or invoke to one successor. */
LLVMBasicBlockRef sr_llvm_split_edge(LLVMValueRef terminator, unsigned successor);
/* Moves `before` and the rest of its block to a new one. */
void sr_llvm_split_block(LLVMValueRef before);
/* Splits the block before `before`. If `condition` holds, control goes to a new block that ends in
 * the `unreachable` that is returned. */
LLVMValueRef sr_llvm_add_dead_end(LLVMValueRef condition, LLVMValueRef before);
/* Whether an instruction is a call that nothing but a return may follow. */
bool sr_llvm_must_return(LLVMValueRef instruction);
unsigned sr_llvm_operand_index(LLVMUseRef use);
/* Drops the flags, attributes and metadata that can make an instruction poison. */
void sr_llvm_drop_flags(LLVMValueRef instruction);
/* Replaces a direct call or invoke by one of the function `name`, with argument `index` left out.
 * If there is no such function, it is declared like the old callee. Returns the new call. */
LLVMValueRef sr_llvm_call_without(LLVMValueRef call, unsigned index, const char *name);

#ifdef __cplusplus
}
#endif

#endif
