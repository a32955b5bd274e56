/* The policy on memory, threads and copies: what an instruction may change or free, what may be
 * loaded early, and what may be copied.
 *
 * LLVM's helpers answer nearby questions, for uses that LLVM makes of them. Its alias analysis
 * counts only what a call writes itself, and its `dereferenceable` never expires. So the bridge
 * gives facts alone, and every decision is made here. */
#ifndef SR_IR_EFFECTS_H
#define SR_IR_EFFECTS_H

#include "bridge/memory.h"
#include "ir/graph.h"

/* Whether a load or store is neither volatile nor atomic. */
static inline bool sr_is_plain_access(LLVMValueRef access) { return !sr_llvm_is_ordered(access); }

/* A handler in UBSan's runtime writes its own records and its report, and nothing that the program
 * reads. */
bool sr_writes_program_memory(LLVMValueRef instruction);

/* Whether an instruction may wait for another thread that writes behind the pointer. */
bool sr_may_see_other_thread(LLVMValueRef instruction, LLVMValueRef pointer);

/* Whether what is read may differ after an instruction, by its own doing or another thread's. */
bool sr_may_change(sr_host *host, LLVMValueRef instruction, sr_read read);

/* Whether a call may wait for another thread, though it is said to leave some memory alone. */
bool sr_is_quiet_wait(LLVMValueRef instruction);
/* Whether another thread may change what a load reads during such a call, unknown to LLVM. */
bool sr_hides_change(sr_host *host, LLVMValueRef wait, LLVMValueRef load);

/* Whether an instruction may free or unmap memory, or hand it to a thread that does. */
bool sr_may_free(LLVMValueRef instruction);

/* Whether a sanitizer will watch the function's accesses. Its loads then stay where they are. */
bool sr_has_watched_accesses(LLVMValueRef function);
/* Whether a sanitizer will watch for uninitialised values, which a guard's freezes would hide. */
bool sr_has_watched_values(LLVMValueRef function);

/* Whether `load` could not fault at the end of any of these blocks, where its address is available.
 * Each way there must show the bytes to be readable, and have nothing after that may free them. */
bool sr_is_readable_after(const sr_graph *graph, sr_host *host, LLVMValueRef load, sr_span blocks);

/* If an instruction is a load that LLVM may do early because its object is `dereferenceable`, and
 * the object may be freed: that object. Else null. */
LLVMValueRef sr_promised_object(LLVMValueRef instruction);
/* Whether such an object may have been freed when `block` is entered, other than by a back edge. */
bool sr_may_be_gone_before(const sr_graph *graph, LLVMValueRef object, sr_id block);

/* The size of a page, if any byte in the page of one that is read may be read too; else 0. */
unsigned sr_look_ahead_page(LLVMValueRef function);

bool sr_may_copy(LLVMBasicBlockRef block);

#endif
