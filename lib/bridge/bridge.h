/* C functions for what LLVM's C API lacks. There is no reasoning behind any of them. */
#ifndef SR_BRIDGE_BRIDGE_H
#define SR_BRIDGE_BRIDGE_H

#include "domain/op.h"
#include "support/wide.h"

#include <llvm-c/Core.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* LLVM's analyses of the functions that a pass runs on. */
typedef struct sr_host sr_host;

/* Getters. */

/* The signed value of an integer constant of at most 127 bits. */
sr_int sr_llvm_constant(LLVMValueRef constant);
/* The poison flags of an instruction or constant expression: SR_NSW, SR_EXACT and so on. */
unsigned sr_llvm_flags(LLVMValueRef value);
/* The operation that a call of an intrinsic performs, or SR_CALL. */
sr_op sr_llvm_intrinsic_op(LLVMValueRef call);
bool sr_llvm_is_assume(LLVMValueRef instruction);
/* The range attribute or metadata of a value, as signed ends of a range that may wrap. */
bool sr_llvm_declared_range(LLVMValueRef value, sr_int *first, sr_int *last);
/* Whether an argument, load or call is marked noundef. */
bool sr_llvm_is_noundef(LLVMValueRef value);
bool sr_llvm_never_undef_or_poison(LLVMValueRef value);
/* Whether a call or its callee has the named attribute. */
bool sr_llvm_call_has(LLVMValueRef call, const char *attribute);
bool sr_llvm_function_has(LLVMValueRef function, const char *attribute);
bool sr_llvm_is_swift_error(LLVMValueRef value);
unsigned sr_llvm_parameter_index(LLVMValueRef parameter);
/* Whether the function neither flushes denormal floats and doubles nor reads them as zero. */
bool sr_llvm_keeps_denormals(LLVMValueRef function);
/* Whether the module's triple has an architecture, named as for `llc -march`. */
bool sr_llvm_targets(LLVMModuleRef module, const char *architecture);
/* The bits in a pointer of address space 0, or 0 if it is not simply an address. */
unsigned sr_llvm_address_width(LLVMModuleRef module);
/* What index `index` (from 1) of a GEP adds: `*scale` times the index plus `*offset`. */
bool sr_llvm_gep_step(LLVMModuleRef module, LLVMValueRef gep, unsigned index, int64_t *scale,
                      int64_t *offset);
/* The constant of the case that leads to successor `successor` (from 1) of a switch. */
LLVMValueRef sr_llvm_case_value(LLVMValueRef terminator, unsigned successor);
/* The share of a terminator's branch weights that goes to a successor, or -1 without weights. */
double sr_llvm_successor_share(LLVMValueRef terminator, unsigned successor);

/* What a debug record says: a source variable, or a fragment of it, is what comes of adding a
 * constant to a value and then loading from there so many times. */
typedef struct {
  LLVMMetadataRef variable, location;
  int64_t addend;
  unsigned loads;
  int64_t fragment; /* its offset in bits, or -1 for the whole */
  unsigned fragment_size;
} sr_binding;

/* Whether a function has a debug record of any variable. */
bool sr_llvm_has_variables(LLVMValueRef function);
/* Whether a global's debug info, a DIGlobalVariableExpression, says that it is all of a variable.
 */
bool sr_llvm_is_whole_global(LLVMMetadataRef description);
/* Stores up to `room` bindings of an argument or instruction, oldest first. Returns how many. */
unsigned sr_llvm_bindings(LLVMValueRef value, sr_binding *bindings, unsigned room);

/* Edits. */

/* Removes these successors of a switch, listed in falling order, with their weights. The last case
 * takes the place of one that goes. Successor 0, the default, is sent to a new block that is
 * unreachable. Phis are left as they are, for sr_llvm_prune_phis. */
void sr_llvm_remove_cases(LLVMValueRef terminator, const unsigned *successors, unsigned count);
/* Deletes those of `values` that are dead, and their operands likewise. */
void sr_llvm_delete_dead(const LLVMValueRef *values, unsigned count);
/* Makes a terminator a plain jump, with its position and its loop's hints, or `unreachable` if
 * `target` is null. Phis are left as they are, for sr_llvm_prune_phis. */
void sr_llvm_make_jump(LLVMValueRef terminator, LLVMBasicBlockRef target);
/* Leaves each phi of a block one input for each edge that still enters it. */
void sr_llvm_prune_phis(LLVMBasicBlockRef block);
/* Replaces each phi of a block whose inputs are all one value. */
void sr_llvm_fold_phis(LLVMBasicBlockRef block);
/* Makes a block's terminator a jump or a branch, if it has no more ways left to go. */
void sr_llvm_fold_terminator(LLVMBasicBlockRef block);
void sr_llvm_delete_unreached(LLVMValueRef function);

#ifdef __cplusplus
}
#endif

#endif
