/* What the fuzzer needs and LLVM's C API lacks, in one supported version or in all. */
#ifndef FZ_GLUE_H
#define FZ_GLUE_H

#include <llvm-c/Core.h>
#include <llvm-c/Error.h>
#include <llvm-c/TargetMachine.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Runs a textual pipeline with the plugin at `plugin` loaded, or with none if that is null. */
LLVMErrorRef fz_run_passes(LLVMModuleRef module, LLVMTargetMachineRef target, const char *plugin,
                           const char *pipeline);
/* Thread-locals then go through `__emutls_get_address`, which a JIT can define. */
void fz_emulate_thread_locals(LLVMTargetMachineRef target);
bool fz_latch_has(LLVMValueRef terminator, const char *property);
/* The ends of a `range` attribute, as constants. */
void fz_attribute_range(LLVMContextRef context, LLVMAttributeRef range, LLVMValueRef ends[2]);
/* Bits 64 * word and up of an integer or floating-point constant. */
uint64_t fz_constant_word(LLVMValueRef constant, unsigned word);
bool fz_has_samesign(LLVMValueRef compare);
/* The value that leads to successor `successor` >= 1 of a switch. */
LLVMValueRef fz_case_value(LLVMValueRef instruction, unsigned successor);

#ifdef __cplusplus
}
#endif

#endif
