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
/* Parses IR for the host's target. Takes over `buffer`. */
LLVMModuleRef fz_parse(const fz_host *host, LLVMMemoryBufferRef buffer);

/* Both exit with FZ_EXIT_ERROR: the fault is in the fuzzer or its command line. */
_Noreturn void fz_die(const char *what, const char *why);
void fz_must(LLVMErrorRef error);

#endif
