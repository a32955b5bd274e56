/* Puts cheap tests of addresses before the exact checks on them, which move to a cold path. */
#ifndef SR_TRANSFORM_ADDRESSES_SCREEN_H
#define SR_TRANSFORM_ADDRESSES_SCREEN_H

#include "bridge/bridge.h"

/* Returns whether the function changed. What it leaves is for the code generator: loops may have
 * cold side entrances, and LLVM's simplifications would join the branches again. */
bool sr_screen_addresses(LLVMValueRef function, sr_host *host, int64_t budget);

#endif
