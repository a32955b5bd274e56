/* Transforms that are wrong on purpose. The tests run them to show that the fuzzer notices. */
#ifndef FZ_PLANTED_H
#define FZ_PLANTED_H

#include <llvm-c/Core.h>
#include <stdbool.h>

/* Applies the planted fault that `pipeline` names. False if it names none. */
bool fz_plant(LLVMModuleRef module, const char *pipeline);

#endif
