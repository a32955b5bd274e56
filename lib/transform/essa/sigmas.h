/* Writes a function's e-SSA form into its IR: each live sigma becomes a phi with one input. */
#ifndef SR_TRANSFORM_ESSA_SIGMAS_H
#define SR_TRANSFORM_ESSA_SIGMAS_H

#include <llvm-c/Core.h>
#include <stdbool.h>

/* Returns whether it changed the function. */
bool sr_write_sigmas(LLVMValueRef function);

#endif
