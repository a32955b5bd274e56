/* A compile-only trial for another target: the plugin must not make a case need a library function
 * that it does not need otherwise. Kernels and firmware link without the compiler's run-time. */
#ifndef FZ_SYMBOLS_H
#define FZ_SYMBOLS_H

#include "trial.h"

/* For `setup->target`. Changes `module`, which should hold one case. `findings` must be zeroed. */
void fz_compare_symbols(const fz_setup *setup, LLVMModuleRef module, fz_findings *findings);

#endif
