/* LLVM, set up for this machine, and the errors that end a run of the fuzzer. */
#ifndef FZ_HOST_H
#define FZ_HOST_H

#include <llvm-c/Core.h>
#include <llvm-c/Error.h>
#include <llvm-c/TargetMachine.h>

enum { FZ_EXIT_FOUND = 1, FZ_EXIT_ERROR = 2 };

typedef struct {
  LLVMContextRef context;
  LLVMTargetMachineRef target;
} fz_host;

fz_host fz_new_host(void);
void fz_free_host(fz_host *host);
/* For a triple's least processor, as a kernel or firmware is built. */
LLVMTargetMachineRef fz_new_cross_target(const char *triple);
void fz_set_target(LLVMModuleRef module, LLVMTargetMachineRef target);
/* Code generation changes `module`. */
LLVMMemoryBufferRef fz_emit_object(LLVMTargetMachineRef target, LLVMModuleRef module);
/* Parses IR for the host's target. Takes over `buffer`. */
LLVMModuleRef fz_parse(const fz_host *host, LLVMMemoryBufferRef buffer);

/* Both exit with FZ_EXIT_ERROR: the fault is in the fuzzer or its command line. */
_Noreturn void fz_die(const char *what, const char *why);
void fz_must(LLVMErrorRef error);

#endif
