/* The value of each instruction that has no effect, poison included, as LLVM's manual defines it.
 */
#ifndef FZ_RUN_ARITHMETIC_H
#define FZ_RUN_ARITHMETIC_H

#include "random.h"
#include "run/program.h"

/* For FZ_ADD to FZ_INSERT. */
void fz_compute_integer(const fz_instruction *instruction, fz_value *frame);
/* The same, if an operand depends on undef. */
void fz_compute_with_undef(const fz_instruction *instruction, fz_value *frame, fz_random *random);
/* For FZ_FADD to FZ_TO_INT. Sets `*chose` if another result was allowed too. */
void fz_compute_float(const fz_instruction *instruction, fz_value *frame, bool *chose);
/* For FZ_DIV and FZ_REM, by a divisor without taint. False if the behaviour is undefined. */
bool fz_divide(const fz_instruction *instruction, fz_value *frame);
/* The number that `bits` encode as a float of 32 or 64 bits. */
double fz_real(sr_uint bits, unsigned width);

#endif
