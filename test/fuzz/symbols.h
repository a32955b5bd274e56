/* A compile-only trial for another target: the plugin must not make a case need a library function
 * that it does not need otherwise. Kernels and firmware link without the compiler's run-time. */
#ifndef FZ_SYMBOLS_H
#define FZ_SYMBOLS_H

#include "trial.h"

/* Takes over `module`, which should hold one case, and adds to `findings`. */
void fz_compare_symbols(LLVMTargetMachineRef target, const fz_setup *setup, LLVMModuleRef module,
                        fz_findings *findings);

#endif
