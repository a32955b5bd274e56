/* Whether a function computes with floats as the analysis does. */
#ifndef SR_IR_FLOATS_H
#define SR_IR_FLOATS_H

#include <llvm-c/Core.h>
#include <stdbool.h>

/* Whether each operation on a float or a double is rounded to its type, to nearest, with denormals.
 */
bool sr_has_ieee_floats(LLVMValueRef function);

#endif
