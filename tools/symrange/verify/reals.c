/* Floats beside the integers: each is a real number or a NaN, and an infinity is 2^1024. Rounding
 * is only bounded, which is quick, and enough for most goals. */
#include "meaning.h"

#include <math.h>

/* Below 2^TAME_BITS, a number is finite in either type and stays so when it is rounded. */
enum { TAME_BITS = 100, INFINITE_BITS = 1024 };

static term real_of(script *out, number n) { return T(out, "to_real", n.text); }

static term scaled(script *out, term x, int exponent) {
  return T(out, exponent < 0 ? "/" : "*", x,
           real_of(out, power_of_two(out, exponent < 0 ? -exponent : exponent)));
}

term real_constant(script *out, double x) {
  if (isinf(x)) return scaled(out, x < 0 ? "(- 1.0)" : "1.0", INFINITE_BITS);
  if (isnan(x)) return "0.0";
  int exponent;
  sr_int digits = (sr_int)ldexp(frexp(x, &exponent), 53);
  return scaled(out, real_of(out, integer(out, digits)), exponent - 53);
}

static term size_of(script *out, term x) {
  return T(out, "ite", T(out, "<", x, "0.0"), T(out, "-", x), x);
}

static term is_below(script *out, term x, int bits) {
  return T(out, "<", size_of(out, x), scaled(out, "1.0", bits));
}

static term floor_of(script *out, term x) { return T(out, "to_real", T(out, "to_int", x)); }
static term ceiling_of(script *out, term x) { return T(out, "-", floor_of(out, T(out, "-", x))); }

static term is_tame(script *out, value x) {
  return x.real ? T(out, "and", T(out, "not", x.is_nan), is_below(out, x.real, TAME_BITS)) : "true";
}

/* Rounding is near, and monotone: so it passes no integer that the type has, nor zero. */
static term is_rounded(script *out, value own, term x) {
  int precision = own.width == 32 ? 24 : 53;
  term error =
      T(out, "+", scaled(out, size_of(out, x), -precision), scaled(out, "1.0", -TAME_BITS));
  term is_between = T(out, "<=", floor_of(out, x), own.real, ceiling_of(out, x));
  return T(out, "=>", is_below(out, x, TAME_BITS),
           T(out, "and", T(out, "not", own.is_nan),
             T(out, "<=", size_of(out, T(out, "-", own.real, x)), error),
             T(out, "=>", is_below(out, x, precision), is_between)));
}

static term arithmetic(operation *op) {
  script *out = op->out;
  term a = op->a.real;
  term b = op->b.real;
  switch (op->opcode) {
  case LLVMFAdd: return is_rounded(out, op->result, T(out, "+", a, b));
  case LLVMFSub: return is_rounded(out, op->result, T(out, "-", a, b));
  case LLVMFMul: return is_rounded(out, op->result, T(out, "*", a, b));
  case LLVMFDiv:
    return T(out, "or", T(out, "=", b, "0.0"), is_rounded(out, op->result, T(out, "/", a, b)));
  case LLVMFPExt:
  case LLVMFPTrunc: return is_rounded(out, op->result, a);
  case LLVMSIToFP: return is_rounded(out, op->result, real_of(out, op->a.as[SIGNED]));
  case LLVMUIToFP: return is_rounded(out, op->result, real_of(out, op->a.as[UNSIGNED]));
  default: break;
  }
  if (!calls(op, "fmuladd")) return NULL;
  value product = new_value(out, op->result.width, true);
  term exact = T(out, "*", a, b);
  term apart = T(out, "and", is_rounded(out, product, exact),
                 T(out, "=>", is_tame(out, product),
                   is_rounded(out, op->result, T(out, "+", product.real, op->c.real))));
  return T(out, "or", apart, is_rounded(out, op->result, T(out, "+", exact, op->c.real)));
}

static term exact_meaning(operation *op) {
  script *out = op->out;
  value a = op->a;
  value b = op->b;
  if (op->opcode == LLVMFCmp) {
    term is_ordered = T(out, "not", T(out, "or", a.is_nan, b.is_nan));
    return has_outcome(op, (term[]){T(out, "and", is_ordered, T(out, "=", a.real, b.real)),
                                    T(out, "and", is_ordered, T(out, ">", a.real, b.real)),
                                    T(out, "and", is_ordered, T(out, "<", a.real, b.real)),
                                    T(out, "not", is_ordered)});
  }
  term real = NULL;
  term is_nan = a.is_nan;
  if (op->opcode == LLVMFNeg) real = T(out, "-", a.real);
  if (calls(op, "fabs")) real = size_of(out, a.real);
  if (calls(op, "floor")) real = floor_of(out, a.real);
  if (calls(op, "ceil")) real = ceiling_of(out, a.real);
  if (calls(op, "minnum") || calls(op, "maxnum")) {
    term wins = T(out, "and", T(out, "not", a.is_nan),
                  T(out, calls(op, "minnum") ? "<" : ">", a.real, b.real));
    real = T(out, "ite", T(out, "or", b.is_nan, wins), a.real, b.real);
    is_nan = T(out, "and", a.is_nan, b.is_nan);
  }
  if (!real) return NULL;
  return T(out, "and", T(out, "=", op->result.is_nan, is_nan),
           T(out, "or", is_nan, T(out, "=", op->result.real, real)));
}

bool describe_real(operation *op) {
  script *out = op->out;
  if (op->opcode == LLVMFPToSI || op->opcode == LLVMFPToUI) {
    reading as = op->opcode == LLVMFPToSI ? SIGNED : UNSIGNED;
    term size = T(out, "to_int", size_of(out, op->a.real));
    number whole = {.text = T(out, "ite", T(out, "<", op->a.real, "0.0"), T(out, "-", size), size)};
    term is_inside =
        T(out, "and", T(out, "not", op->a.is_nan), fits(out, whole, op->result.width, as));
    state_if(out, is_inside, compare(out, "=", op->result.as[as], whole));
    poison_if(op, T(out, "not", is_inside));
    return true;
  }
  term meaning = exact_meaning(op);
  term bounds = meaning ? NULL : arithmetic(op);
  if (meaning) state(out, meaning);
  if (bounds)
    state_if(out, T(out, "and", is_tame(out, op->a), is_tame(out, op->b), is_tame(out, op->c)),
             bounds);
  if (op->opcode == LLVMUIToFP && LLVMGetNNeg(op->instruction))
    poison_if(op, compare(out, "<", op->a.as[SIGNED], integer(out, 0)));
  return meaning || bounds;
}
