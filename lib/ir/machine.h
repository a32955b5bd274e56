/* What a function's target can compute without calling a library. Kernels and firmware link without
 * one, so added code must stay within this. Adding, comparing and shifting by a constant always do.
 */
#ifndef SR_IR_MACHINE_H
#define SR_IR_MACHINE_H

#include "domain/poly.h"

#include <llvm-c/Core.h>

/* Widths in bits. */
typedef struct {
  unsigned word;
  unsigned product, quotient; /* the widest, or 0 */
} sr_machine;

sr_machine sr_machine_of(LLVMValueRef function);

/* Whether the function's last word on a target feature is this one, such as "+m" or "-sse". */
bool sr_has_feature(LLVMValueRef function, const char *feature);

/* Whether its addresses have 64 bits, of which the top one is likely to be clear. That is a guess
 * about speed alone. Kernels live in the upper half, and tags may set the bit. */
bool sr_has_low_addresses(LLVMValueRef function);

/* Whether it can do a polynomial's multiplications in this width. */
bool sr_can_compute(sr_machine machine, sr_poly p, unsigned width);

/* `divisor` is a constant, or 0 for a variable. */
static inline bool sr_can_divide(sr_machine machine, unsigned width, sr_int divisor) {
  return width <= machine.quotient || sr_is_pow2(divisor);
}

#endif
