/* Makes checks of alignment test the pointer that an address was derived from. */
#ifndef SR_TRANSFORM_ADDRESSES_ALIGNMENT_H
#define SR_TRANSFORM_ADDRESSES_ALIGNMENT_H

#include <llvm-c/Core.h>
#include <stdbool.h>

/* Returns whether the function changed. */
bool sr_test_alignment_of_bases(LLVMValueRef function);

#endif
