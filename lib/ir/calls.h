/* The edges of the call graph, read from the IR where they are wanted. */
#ifndef SR_IR_CALLS_H
#define SR_IR_CALLS_H

#include "support/vector.h"

#include <llvm-c/Core.h>
#include <stdbool.h>

enum {
  /* Values on the way to an indirect call's targets. Each target is analysed for that call. */
  SR_MAX_CALL_TARGETS = 32,
};

typedef SR_VECTOR(LLVMValueRef) sr_values;

static inline bool sr_is_call(LLVMValueRef value) {
  return LLVMIsACallInst(value) || LLVMIsAInvokeInst(value);
}

/* Whether an instruction is inline assembly without text, operands or result. */
static inline bool sr_is_empty_asm(LLVMValueRef instruction) {
  if (!LLVMIsACallInst(instruction) || !LLVMIsAInlineAsm(LLVMGetCalledValue(instruction)))
    return false;
  size_t length;
  LLVMGetInlineAsmAsmString(LLVMGetCalledValue(instruction), &length);
  return !length && !LLVMGetNumArgOperands(instruction) &&
         LLVMGetTypeKind(LLVMTypeOf(instruction)) == LLVMVoidTypeKind;
}

static inline LLVMValueRef sr_function_of(LLVMValueRef instruction) {
  return LLVMGetBasicBlockParent(LLVMGetInstructionParent(instruction));
}

static inline bool sr_is_local(LLVMValueRef global) {
  return LLVMGetLinkage(global) == LLVMInternalLinkage ||
         LLVMGetLinkage(global) == LLVMPrivateLinkage;
}

unsigned sr_parameter_index(LLVMValueRef parameter);

/* The function that a direct call runs, if its body is exact and its type matches; else null. */
LLVMValueRef sr_callee_of(LLVMValueRef call);

/* Lists the direct calls of a function. Returns whether there is no other way into it. */
bool sr_find_callers(sr_arena *arena, LLVMValueRef function, sr_values *calls);

/* Lists the functions that a call may run: through selects, phis and constant tables. Returns
 * whether those are all, and each is as sr_callee_of demands. */
bool sr_find_targets(sr_arena *arena, LLVMValueRef call, sr_values *targets);

#endif
