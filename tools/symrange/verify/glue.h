/* C functions for what LLVM's C API lacks. The verifier has its own, so that it shares none with
 * the plugin. */
#ifndef SR_VERIFY_GLUE_H
#define SR_VERIFY_GLUE_H

#include <llvm-c/Core.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Whether two instructions differ in their operands at most. */
bool is_same_operation(LLVMValueRef a, LLVMValueRef b);
bool has_effects(LLVMValueRef instruction);
/* Whether a call has an attribute that it lacked while it had the argument `dropped`. */
bool adds_attributes(LLVMValueRef old_call, LLVMValueRef new_call, unsigned dropped);
/* Whether a call may be poison by more than `is_nonnull` and `declared_range` tell. */
bool has_other_promises(LLVMValueRef instruction);
/* Without its types. */
const char *intrinsic_name(unsigned id);
/* A call of no code, without operands or a result, which keeps LLVM from moving things. */
bool is_empty_asm(LLVMValueRef instruction);
bool is_samesign(LLVMValueRef comparison);
bool is_noundef(LLVMValueRef value);
bool is_nonnull(LLVMValueRef value);
/* The first and last member of a value's declared range, which may wrap. */
bool declared_range(LLVMValueRef value, LLVMValueRef ends[2]);
/* Whether poison in this operand is undefined behaviour. */
bool needs_defined_operand(LLVMValueRef instruction, unsigned index);
/* Whether floats in the function round to nearest and keep their denormals. */
bool has_ieee_floats(LLVMValueRef function);
/* Whether an address of space 0 is simply a number, all of which a GEP computes. */
bool has_plain_addresses(LLVMModuleRef module);
/* Index `index` (from 1) of a GEP adds step[0] times itself, and step[1]. */
bool gep_step(LLVMValueRef gep, unsigned index, uint64_t step[2]);
/* The bytes of an alloca, or 0 if they are not fixed. */
uint64_t allocated_bytes(LLVMValueRef alloca);
/* The constant that leads to successor `index` (from 1) of a switch. */
LLVMValueRef case_value(LLVMValueRef terminator, unsigned index);
/* A constant expression as an instruction at the start of the function, for the caller to erase. */
LLVMValueRef as_instruction(LLVMValueRef expression, LLVMValueRef function);
bool comes_before(LLVMValueRef first, LLVMValueRef second);
/* An argument, block or instruction; or null. */
LLVMValueRef local_named(LLVMValueRef function, const char *name);

#ifdef __cplusplus
}
#endif

#endif
