/* Finds the rules of each integer operation. */
#include "domain/rules.h"

static sr_interval forward_copy(const sr_operation *o) { return *o->a; }
static sr_interval inverse_copy(const sr_operation *o) { return sr_interval_meet(o->a, o->result); }

static const struct {
  sr_rule *forward, *inverse;
} rules[] = {
    [SR_COPY] = {forward_copy, inverse_copy},
    [SR_ZEXT] = {sr_forward_extend, sr_inverse_extend},
    [SR_SEXT] = {sr_forward_extend, sr_inverse_extend},
    [SR_TRUNC] = {sr_forward_trunc, sr_inverse_trunc},
    [SR_ABS] = {sr_forward_abs, sr_inverse_abs},
    [SR_CTLZ] = {sr_forward_ctlz, sr_inverse_ctlz},
    [SR_CTTZ] = {sr_forward_cttz, sr_inverse_cttz},
    [SR_CTPOP] = {sr_forward_ctpop, sr_inverse_ctpop},
    [SR_ADD] = {sr_forward_sum, sr_inverse_sum},
    [SR_SUB] = {sr_forward_sum, sr_inverse_sum},
    [SR_MUL] = {sr_forward_mul, sr_inverse_mul},
    [SR_UDIV] = {sr_forward_div, sr_inverse_div},
    [SR_SDIV] = {sr_forward_div, sr_inverse_div},
    [SR_UREM] = {sr_forward_rem, sr_inverse_rem},
    [SR_SREM] = {sr_forward_rem, sr_inverse_rem},
    [SR_SHL] = {sr_forward_shl, sr_inverse_shl},
    [SR_LSHR] = {sr_forward_shr, sr_inverse_shr},
    [SR_ASHR] = {sr_forward_shr, sr_inverse_shr},
    [SR_AND] = {sr_forward_and, sr_inverse_and},
    [SR_OR] = {sr_forward_or, sr_inverse_or},
    [SR_XOR] = {sr_forward_xor, sr_inverse_xor},
    [SR_UMIN] = {sr_forward_extremum, sr_inverse_extremum},
    [SR_UMAX] = {sr_forward_extremum, sr_inverse_extremum},
    [SR_SMIN] = {sr_forward_extremum, sr_inverse_extremum},
    [SR_SMAX] = {sr_forward_extremum, sr_inverse_extremum},
    [SR_UADD_SAT] = {sr_forward_saturated, sr_inverse_saturated},
    [SR_USUB_SAT] = {sr_forward_saturated, sr_inverse_saturated},
    [SR_SADD_SAT] = {sr_forward_saturated, sr_inverse_saturated},
    [SR_SSUB_SAT] = {sr_forward_saturated, sr_inverse_saturated},
    [SR_EQ] = {sr_forward_compare, sr_inverse_compare},
    [SR_NE] = {sr_forward_compare, sr_inverse_compare},
    [SR_ULT] = {sr_forward_compare, sr_inverse_compare},
    [SR_ULE] = {sr_forward_compare, sr_inverse_compare},
    [SR_SLT] = {sr_forward_compare, sr_inverse_compare},
    [SR_SLE] = {sr_forward_compare, sr_inverse_compare},
    [SR_UADD_OVERFLOWS] = {sr_forward_overflow, sr_inverse_overflow},
    [SR_USUB_OVERFLOWS] = {sr_forward_overflow, sr_inverse_overflow},
    [SR_UMUL_OVERFLOWS] = {sr_forward_overflow, sr_inverse_overflow},
    [SR_SADD_OVERFLOWS] = {sr_forward_overflow, sr_inverse_overflow},
    [SR_SSUB_OVERFLOWS] = {sr_forward_overflow, sr_inverse_overflow},
    [SR_SMUL_OVERFLOWS] = {sr_forward_overflow, sr_inverse_overflow},
};

static bool lacks_operands(const sr_interval *a, const sr_interval *b) {
  return sr_interval_is_empty(a) || (b && sr_interval_is_empty(b));
}

static bool is_full(const sr_interval *a) {
  if (a->low_bits || a->lo[SR_UNSIGNED]) return false;
  sr_int half = sr_pow2(a->width - 1);
  return a->hi[SR_UNSIGNED] == 2 * half - 1 && a->lo[SR_SIGNED] == -half &&
         a->hi[SR_SIGNED] == half - 1;
}

/* Most operands are unknown. Two of them leave no rule anything to say but a remainder's, and one
 * is enough for an operation that permutes its values. */
static bool gives_anything(sr_op op, unsigned flags, const sr_interval *a, const sr_interval *b) {
  if (!flags && (op == SR_ADD || op == SR_SUB || op == SR_XOR)) return is_full(a) || is_full(b);
  return op != SR_UREM && op != SR_SREM && a->width > 1 && is_full(a) && is_full(b);
}

sr_interval sr_interval_apply(sr_op op, unsigned flags, unsigned width, const sr_interval *a,
                              const sr_interval *b) {
  if (!sr_is_integer_op(op)) return sr_interval_full(width);
  if (lacks_operands(a, b)) return sr_interval_empty(width);
  if (b && gives_anything(op, flags, a, b)) return sr_interval_full(width);
  return rules[op].forward(
      &(sr_operation){.op = op, .flags = flags, .width = width, .a = a, .b = b});
}

sr_interval sr_interval_invert(sr_op op, unsigned flags, unsigned which, const sr_interval *result,
                               const sr_interval *a, const sr_interval *b) {
  const sr_interval *self = which ? b : a, *other = which ? a : b;
  if (!sr_is_integer_op(op)) return *self;
  if (lacks_operands(a, b) || sr_interval_is_empty(result)) return sr_interval_empty(self->width);
  return rules[op].inverse(
      &(sr_operation){op, flags, result->width, a, b, which, result, self, other});
}
