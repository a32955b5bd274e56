/* Transforms that are wrong on purpose, and one that only looks so. The tests run them to show that
 * the fuzzer tells them apart. */
#ifndef FZ_PLANTED_H
#define FZ_PLANTED_H

#include <llvm-c/Core.h>
#include <stdbool.h>

/* Applies the planted fault that `pipeline` names. False if it names none. */
bool fz_plant(LLVMModuleRef module, const char *pipeline);

#endif
