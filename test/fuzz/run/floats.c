/* Floats are computed as doubles and then rounded. For one addition, product, quotient or square
 * root of floats that gives the correctly rounded result. */
#include "run/arithmetic.h"

#include <math.h>

double fz_real(sr_uint bits, unsigned width) {
  float narrow;
  double wide;
  memcpy(&narrow, &bits, sizeof narrow);
  memcpy(&wide, &bits, sizeof wide);
  return width == 32 ? narrow : wide;
}

static sr_uint encode(double number, unsigned width) {
  uint64_t bits = 0;
  float narrow = (float)number;
  if (width == 32)
    memcpy(&bits, &narrow, sizeof narrow);
  else
    memcpy(&bits, &number, sizeof number);
  return bits;
}

static bool breaks_flags(const fz_instruction *in, double number) {
  return (in->flags & FZ_NNAN && isnan(number)) || (in->flags & FZ_NINF && isinf(number));
}

/* The bits of a predicate stand for equal, greater, less and unordered. */
static bool compare(unsigned predicate, double a, double b) {
  if (isunordered(a, b)) return predicate & 8;
  if (a == b) return predicate & 1;
  return predicate & (a > b ? 2 : 4);
}

static double apply(fz_op op, double a, double b) {
  switch (op) {
  case FZ_FADD: return a + b;
  case FZ_FSUB: return a - b;
  case FZ_FMUL: return a * b;
  case FZ_FDIV: return a / b;
  case FZ_FNEG: return -a;
  case FZ_FABS: return fabs(a);
  case FZ_SQRT: return sqrt(a);
  case FZ_FLOOR: return floor(a);
  case FZ_CEIL: return ceil(a);
  case FZ_FTRUNC: return trunc(a);
  case FZ_MINNUM: return isnan(a) || b < a ? b : a;
  case FZ_MAXNUM: return isnan(a) || b > a ? b : a;
  default: return a;
  }
}

/* Straight to the result's type: by way of a double, a wide integer would be rounded twice. */
static sr_uint to_float(const fz_instruction *in, sr_uint bits, bool *poison) {
  sr_int number = fz_signed(bits, in->operand_width);
  *poison = in->flags & FZ_NNEG && number < 0;
  if (in->flags & FZ_SIGNED)
    return encode(in->width == 32 ? (float)number : (double)number, in->width);
  return encode(in->width == 32 ? (float)bits : (double)bits, in->width);
}

static sr_uint to_integer(const fz_instruction *in, double number, bool *poison) {
  bool is_signed = in->flags & FZ_SIGNED;
  sr_uint mask = fz_mask(in->width), largest = mask >> is_signed;
  double whole = trunc(number), limit = ldexp(1, in->width - is_signed);
  if (whole >= (is_signed ? -limit : 0) && whole < limit)
    return (is_signed ? (sr_uint)(sr_int)whole : (sr_uint)whole) & mask;
  *poison = !(in->flags & FZ_CLAMPED);
  if (isnan(number)) return 0;
  return number > 0 ? largest : mask & ~largest;
}

void fz_compute_float(const fz_instruction *instruction, fz_value *frame, bool *chose) {
  fz_op op = instruction->op;
  const fz_value *first = &frame[instruction->a], *second = &frame[instruction->b];
  double a = fz_real(first->bits, instruction->operand_width);
  double b = fz_real(second->bits, instruction->operand_width);
  bool poison = breaks_flags(instruction, a) || breaks_flags(instruction, b);
  sr_uint bits;
  if (op == FZ_TO_FLOAT) {
    bits = to_float(instruction, first->bits, &poison);
  } else if (op == FZ_TO_INT) {
    bits = to_integer(instruction, a, &poison);
  } else if (op == FZ_FCMP) {
    bits = compare(instruction->detail, a, b);
  } else {
    bits = encode(apply(op, a, b), instruction->width);
    poison |= breaks_flags(instruction, fz_real(bits, instruction->width));
    if (op == FZ_MINNUM || op == FZ_MAXNUM) *chose |= a == b && first->bits != second->bits;
  }
  frame[instruction->result] = (fz_value){
      .bits = bits, .taint = (uint8_t)(first->taint | second->taint | (poison ? FZ_POISON : 0))};
}
