/* Partial redundancy (ABCD): keeps a check on a loop's phis only behind the edges that need it. */
#ifndef SR_TRANSFORM_FOLDING_PEEL_H
#define SR_TRANSFORM_FOLDING_PEEL_H

#include "bridge/bridge.h"

/* Returns whether it changed the function. `certify` is the directory for certificates, or empty.
 */
bool sr_peel_checks(LLVMValueRef function, sr_host *host, int64_t budget, const char *certify);

#endif
