/* Runs cases as machine code, compiled without optimisation and linked by LLVM's JIT. */
#ifndef FZ_RUN_NATIVE_H
#define FZ_RUN_NATIVE_H

#include "run/runtime.h"

#include <llvm-c/LLJIT.h>

/* Release the result with LLVMOrcDisposeLLJIT. */
LLVMOrcLLJITRef fz_compile(LLVMTargetMachineRef target, LLVMModuleRef original);
fz_entry *fz_find_entry(LLVMOrcLLJITRef jit, const char *name);
fz_outcome fz_run_native(fz_entry *entry, const fz_signature *signature, unsigned input);

#endif
