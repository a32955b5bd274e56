/* What versioning needs from LLVM: flow and profile queries, loop metadata, and splits. */
#ifndef SR_BRIDGE_REGIONS_H
#define SR_BRIDGE_REGIONS_H

#include "bridge/memory.h"

#ifdef __cplusplus
extern "C" {
#endif

/* On the latches of a loop that has had its chance. */
#define SR_VERSIONED_PROPERTY "symrange.versioned"
/* On those of a fast copy, too. */
#define SR_FAST_PROPERTY "symrange.fast"
/* On those of a loop that was found to run long enough for a guard outside the loop around it. */
#define SR_LONG_PROPERTY "symrange.long"
/* On a latch of a loop in which a test was folded after LLVM's loop passes had run, so that
 * they revisit it. Stored bitcode has this spelling. */
#define SR_REVISIT_PROPERTY "symrange.eased"

/* Whether execution always goes on to the next instruction. */
bool sr_llvm_always_continues(LLVMValueRef instruction);

/* Whether LLVM can say in advance how often the loop with this header runs, whichever exit it
 * takes. */
bool sr_llvm_is_countable(sr_host *host, LLVMBasicBlockRef header);

/* How often a block runs for each call of its function: measured if there is a profile. */
double sr_llvm_frequency(sr_host *host, LLVMBasicBlockRef block);
bool sr_llvm_has_profile(LLVMValueRef function);
/* Whether a profile shows that this block, or each of this function, runs far less often than the
 * blocks that LLVM calls hot, which make up 99% of the program's run. False without a profile. */
bool sr_llvm_is_cold_block(sr_host *host, LLVMBasicBlockRef block);
bool sr_llvm_is_cold_function(sr_host *host, LLVMValueRef function);

/* Drops LLVM's analyses of a function that was edited. */
void sr_llvm_forget(sr_host *host, LLVMValueRef function);
/* Deletes the blocks that nothing reaches, and changes no value. */
void sr_llvm_drop_unreachable(LLVMValueRef function);

bool sr_llvm_has_address_taken(LLVMBasicBlockRef block);
/* Whether the loop that a terminator is a latch of has the named property. */
bool sr_llvm_latch_has(LLVMValueRef terminator, const char *property);
/* Other latches that share its properties go on sharing them: LLVM ignores any that differ. */
void sr_llvm_mark_latch(LLVMValueRef terminator, const char *property);

/* Leads the edges from `sources` into `block` through a new block, which it returns. */
LLVMBasicBlockRef sr_llvm_split_edges(LLVMBasicBlockRef block, LLVMBasicBlockRef *sources,
                                      unsigned count);
/* Moves a block's terminator into a new block, which it returns. */
LLVMBasicBlockRef sr_llvm_split_terminator(LLVMBasicBlockRef block);
/* Drops the attributes and metadata by which poison or undef would be undefined behaviour. */
void sr_llvm_drop_promises(LLVMValueRef instruction);
/* The weights of a two-way branch. */
void sr_llvm_set_odds(LLVMValueRef branch, unsigned taken, unsigned not_taken);

#ifdef __cplusplus
}
#endif

#endif
