/* Operations on floats and doubles, in SMT-LIB's theory of IEEE 754. */
#include "meaning.h"

#include <inttypes.h>

static term to_float(script *out, unsigned width, const char *variant, term from) {
  return spell(out, "((_ to_fp%s %s) RNE %s)", variant, width == 32 ? "8 24" : "11 53", from);
}

term float_constant(script *out, uint64_t bits, unsigned width) {
  term exact = spell(out, "((_ to_fp 11 53) #x%016" PRIx64 ")", bits);
  return width == 64 ? exact : to_float(out, width, "", exact);
}

static term is_at_most(script *out, term a, term b) {
  return T(out, "and", T(out, "fp.leq", a, b),
           T(out, "or", T(out, "fp.isNegative", a), T(out, "fp.isPositive", b)));
}

term is_within(script *out, value x, uint64_t lo, uint64_t hi) {
  return T(out, "and", is_at_most(out, float_constant(out, lo, x.width), x.real),
           is_at_most(out, x.real, float_constant(out, hi, x.width)));
}

static term is(operation *op, term real) { return T(op->out, "=", op->result.real, real); }

term has_outcome(operation *op, const term outcomes[4]) {
  term any = "false";
  for (unsigned i = 0; i < 4; i++)
    if (LLVMGetFCmpPredicate(op->instruction) >> i & 1) any = T(op->out, "or", any, outcomes[i]);
  return T(op->out, "=", op->result.truth, any);
}

static term comparison(operation *op) {
  script *out = op->out;
  term a = op->a.real;
  term b = op->b.real;
  return has_outcome(op,
                     (term[]){T(out, "fp.eq", a, b), T(out, "fp.gt", a, b), T(out, "fp.lt", a, b),
                              T(out, "or", T(out, "fp.isNaN", a), T(out, "fp.isNaN", b))});
}

/* Powers of two are exact in either type, or else infinite. */
static void describe_rounding(operation *op, reading as, bool saturates) {
  script *out = op->out;
  unsigned width = op->result.width;
  term whole = T(out, "fp.roundToIntegral", "RTZ", op->a.real);
  term is_low =
      T(out, "or", T(out, "and", T(out, "fp.isInfinite", whole), T(out, "fp.isNegative", whole)),
        T(out, "fp.lt", whole, to_float(out, op->a.width, "", least_of(out, width, as).text)));
  term is_high = T(out, "fp.geq", whole,
                   to_float(out, op->a.width, "", power_of_two(out, width - (as == SIGNED)).text));
  term is_nan = T(out, "fp.isNaN", op->a.real);
  term is_outside = T(out, "or", is_low, is_high, is_nan);
  number exact = {.text = spell(out, "((_ fp.to_sbv %u) RTZ %s)", width + 1, op->a.real),
                  .bits = width + 1};
  state_if(out, T(out, "not", is_outside), compare(out, "=", op->result.as[as], exact));
  number limit = choose(out, is_low, least_of(out, width, as), greatest_of(out, width, as));
  if (saturates)
    state_if(out, is_outside,
             compare(out, "=", op->result.as[as], choose(out, is_nan, integer(out, 0), limit)));
  else
    poison_if(op, is_outside);
}

/* minnum passes over a NaN, and may give either zero. minimum does neither. */
static term extremum(operation *op, bool is_least, bool keeps_nan) {
  script *out = op->out;
  term a = op->a.real;
  term b = op->b.real;
  term picks_a = is_least ? is_at_most(out, a, b) : is_at_most(out, b, a);
  if (!keeps_nan) picks_a = T(out, "ite", T(out, "fp.eq", a, b), new_truth(out), picks_a);
  picks_a = T(out, "or", picks_a, T(out, "fp.isNaN", keeps_nan ? a : b));
  return is(op, T(out, "ite", picks_a, a, b));
}

static term intrinsic_meaning(operation *op) {
  static const char *const unary[][2] = {{"fabs", "fp.abs"},
                                         {"sqrt", "fp.sqrt RNE"},
                                         {"floor", "fp.roundToIntegral RTN"},
                                         {"ceil", "fp.roundToIntegral RTP"},
                                         {"trunc", "fp.roundToIntegral RTZ"},
                                         {"round", "fp.roundToIntegral RNA"},
                                         {"roundeven", "fp.roundToIntegral RNE"},
                                         {"rint", "fp.roundToIntegral RNE"},
                                         {"nearbyint", "fp.roundToIntegral RNE"}};
  script *out = op->out;
  term a = op->a.real;
  term b = op->b.real;
  for (size_t i = 0; i < SR_COUNT(unary); i++)
    if (calls(op, unary[i][0])) return is(op, T(out, unary[i][1], a));
  if (calls(op, "minnum") || calls(op, "maxnum")) return extremum(op, calls(op, "minnum"), false);
  if (calls(op, "minimum") || calls(op, "maximum")) return extremum(op, calls(op, "minimum"), true);
  if (calls(op, "copysign")) {
    term is_negative =
        T(out, "ite", T(out, "fp.isNaN", b), new_truth(out), T(out, "fp.isNegative", b));
    return is(
        op, T(out, "ite", is_negative, T(out, "fp.neg", T(out, "fp.abs", a)), T(out, "fp.abs", a)));
  }
  if (!calls(op, "fma") && !calls(op, "fmuladd")) return NULL;
  term fused = is(op, T(out, "fp.fma RNE", a, b, op->c.real));
  term apart = is(op, T(out, "fp.add RNE", T(out, "fp.mul RNE", a, b), op->c.real));
  return calls(op, "fma") ? fused : T(out, "or", fused, apart);
}

static term meaning_of(operation *op) {
  script *out = op->out;
  switch (op->opcode) {
  case LLVMFNeg: return is(op, T(out, "fp.neg", op->a.real));
  case LLVMFAdd: return is(op, T(out, "fp.add RNE", op->a.real, op->b.real));
  case LLVMFSub: return is(op, T(out, "fp.sub RNE", op->a.real, op->b.real));
  case LLVMFMul: return is(op, T(out, "fp.mul RNE", op->a.real, op->b.real));
  case LLVMFDiv: return is(op, T(out, "fp.div RNE", op->a.real, op->b.real));
  case LLVMFCmp: return comparison(op);
  case LLVMFPExt:
  case LLVMFPTrunc: return is(op, to_float(out, op->result.width, "", op->a.real));
  case LLVMSIToFP: return is(op, to_float(out, op->result.width, "", op->a.as[SIGNED].text));
  case LLVMUIToFP:
    if (LLVMGetNNeg(op->instruction))
      poison_if(op, compare(out, "<", op->a.as[SIGNED], integer(out, 0)));
    return is(op, to_float(out, op->result.width, "", op->a.as[UNSIGNED].text));
  default: return intrinsic_meaning(op);
  }
}

bool describe_float(operation *op) {
  if (op->opcode == LLVMFPToSI || calls(op, "fptosi.sat")) {
    describe_rounding(op, SIGNED, *op->intrinsic);
  } else if (op->opcode == LLVMFPToUI || calls(op, "fptoui.sat")) {
    describe_rounding(op, UNSIGNED, *op->intrinsic);
  } else {
    term meaning = meaning_of(op);
    if (!meaning) return false;
    state(op->out, meaning);
  }
  return true;
}
