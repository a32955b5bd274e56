/* Sums and products, and the operations that are defined by them. */
#include "domain/rules.h"

/* The true results of SR_ADD, SR_SUB or SR_MUL on two ranges, each of one sign. */
static sr_ends true_results(sr_op op, sr_ends x, sr_ends y) {
  if (op == SR_MUL) return sr_ends_product(x, y);
  if (op == SR_SUB) y = sr_ends_negate(y);
  return (sr_ends){x.lo + y.lo, x.hi + y.hi};
}

/* The part of `self` for which the true sum or difference, in `reading`, can lie in `r`. */
static sr_interval solve_sum(const sr_operation *o, sr_op op, sr_reading reading, sr_ends r) {
  sr_ends other = sr_ends_of(o->other, reading);
  sr_ends x = op == SR_ADD ? true_results(SR_SUB, r, other)
              : o->which   ? true_results(SR_SUB, other, r)
                           : true_results(SR_ADD, r, other);
  return sr_interval_within(o->self, reading, x);
}

/* The s for which s + offset lies in the unsigned type. */
static sr_ends fitting_unsigned(sr_int modulus, sr_int offset) {
  return (sr_ends){-offset, modulus - 1 - offset};
}

/* The unsigned reading of x is x + 2^w if x < 0. So on a pair of halves, each flag confines the
 * signed sum to one range. */
sr_interval sr_forward_sum(const sr_operation *o) {
  sr_int modulus = sr_pow2(o->width);
  sr_hull hull = sr_hull_start(o->width);
  sr_pairs pairs;
  sr_pair_up(&pairs, o->a, o->b, SR_SIGNED);
  for (unsigned i = 0; i < pairs.count; i++) {
    sr_ends x = pairs.at[i].x, y = pairs.at[i].y, sum = true_results(o->op, x, y);
    sr_int dx = x.lo < 0 ? modulus : 0, dy = y.lo < 0 ? modulus : 0;
    if (o->flags & SR_NSW) sum = sr_ends_meet(sum, sr_type_ends(o->width, SR_SIGNED));
    if (o->flags & SR_NUW)
      sum = sr_ends_meet(sum, fitting_unsigned(modulus, o->op == SR_ADD ? dx + dy : dx - dy));
    if (o->flags & SR_NUSW && o->op == SR_ADD)
      sum = sr_ends_meet(sum, fitting_unsigned(modulus, dx));
    sr_hull_add(&hull, sum);
  }
  uint32_t residue = o->a->residue + (o->op == SR_ADD ? o->b->residue : -o->b->residue);
  return sr_hull_finish(&hull, sr_congruent_to(residue, sr_fewer(o->a->low_bits, o->b->low_bits)));
}

/* r = a + b gives a = r - b; r = a - b gives a = r + b and b = a - r. These wrap only if the
 * operation did. */
sr_interval sr_inverse_sum(const sr_operation *o) {
  unsigned flags = o->flags & (SR_NSW | SR_NUW);
  sr_interval x = o->op == SR_ADD ? sr_binary(SR_SUB, flags, o->result, o->other)
                  : o->which      ? sr_binary(SR_SUB, flags, o->other, o->result)
                                  : sr_binary(SR_ADD, flags, o->result, o->other);
  if (o->flags & SR_NUSW && o->op == SR_ADD) {
    sr_ends other = sr_ends_of(o->other, o->which ? SR_UNSIGNED : SR_SIGNED);
    x = sr_interval_within(&x, o->which ? SR_SIGNED : SR_UNSIGNED,
                           true_results(SR_SUB, sr_ends_of(o->result, SR_UNSIGNED), other));
  }
  return sr_interval_meet(o->self, &x);
}

static sr_reading saturated_reading(sr_op op) {
  return op == SR_SADD_SAT || op == SR_SSUB_SAT ? SR_SIGNED : SR_UNSIGNED;
}

static sr_op saturated_arithmetic(sr_op op) {
  return op == SR_UADD_SAT || op == SR_SADD_SAT ? SR_ADD : SR_SUB;
}

/* r = the true result, clamped to the type. */
sr_interval sr_forward_saturated(const sr_operation *o) {
  sr_reading reading = saturated_reading(o->op);
  sr_ends type = sr_type_ends(o->width, reading);
  sr_hull hull = sr_hull_start(o->width);
  sr_pairs pairs;
  sr_pair_up(&pairs, o->a, o->b, reading);
  for (unsigned i = 0; i < pairs.count; i++) {
    sr_ends r = true_results(saturated_arithmetic(o->op), pairs.at[i].x, pairs.at[i].y);
    sr_hull_add(&hull, sr_ends_meet(type, (sr_ends){sr_min(r.lo, type.hi), sr_max(r.hi, type.lo)}));
  }
  return sr_hull_finish(&hull, SR_ANY_RESIDUE);
}

/* A bound on r bounds the true result, unless it is the type's limit. */
sr_interval sr_inverse_saturated(const sr_operation *o) {
  sr_reading reading = saturated_reading(o->op);
  sr_ends r = sr_ends_of(o->result, reading), type = sr_type_ends(o->width, reading);
  if (r.lo == type.lo) r.lo = -SR_HUGE;
  if (r.hi == type.hi) r.hi = SR_HUGE;
  return solve_sum(o, saturated_arithmetic(o->op), reading, r);
}

/* A multiplier: a set, or the powers of two of a shift, which are positive in both readings. */
typedef struct {
  sr_halves halves[2]; /* by sr_reading */
  sr_congruence low;
} factor;

static factor factor_of(const sr_interval *b) {
  return (factor){{sr_split(b, SR_UNSIGNED), sr_split(b, SR_SIGNED)}, sr_congruence_of(b)};
}

static factor factor_of_shift(const sr_interval *amounts) {
  sr_halves powers = {{sr_shift_factors(amounts)}, 1};
  return (factor){{powers, powers}, sr_shift_congruence(amounts)};
}

/* Whether no product leaves the type in `reading`. */
static bool product_fits(const sr_interval *a, const factor *f, sr_reading reading) {
  sr_ends type = sr_type_ends(a->width, reading);
  sr_halves xs = sr_split(a, reading);
  for (unsigned i = 0; i < xs.count; i++)
    for (unsigned j = 0; j < f->halves[reading].count; j++)
      if (!sr_ends_within(sr_ends_product(xs.at[i], f->halves[reading].at[j]), type)) return false;
  return true;
}

/* The product modulo 2^w is that of the true product in either reading. */
static sr_interval product_in(const sr_interval *a, const factor *f, unsigned flags,
                              sr_reading reading) {
  sr_hull hull = sr_hull_start(a->width);
  sr_halves xs = sr_split(a, reading);
  for (unsigned i = 0; i < xs.count; i++) {
    for (unsigned j = 0; j < f->halves[reading].count; j++) {
      sr_ends x = xs.at[i], y = f->halves[reading].at[j], r = sr_ends_product(x, y);
      if (flags & sr_no_wrap_flag(reading))
        r = sr_ends_meet(r, sr_type_ends(a->width, reading));
      else if (x.lo == x.hi && y.lo == y.hi)
        r.lo = r.hi = sr_wrap((sr_int)((sr_uint)x.lo * (sr_uint)y.lo), a->width, reading);
      sr_hull_add(&hull, r);
    }
  }
  return sr_hull_finish(&hull, sr_congruence_product(sr_congruence_of(a), f->low));
}

static sr_interval product(const sr_interval *a, const factor *f, unsigned flags) {
  sr_interval r = product_in(a, f, flags, SR_SIGNED);
  if (flags & SR_NUW || product_fits(a, f, SR_UNSIGNED))
    sr_narrow(&r, product_in(a, f, flags, SR_UNSIGNED));
  return r;
}

/* Whether a product that is not poison equals the true product in `reading`. */
static bool is_exact(const sr_interval *a, const factor *f, unsigned flags, sr_reading reading) {
  return flags & sr_no_wrap_flag(reading) || product_fits(a, f, reading);
}

/* What r = x * f says of x even if it wraps: its low bits, and that it is not zero unless r is. */
static sr_interval solve_wrapping_product(const sr_operation *o, const factor *f) {
  sr_interval x =
      sr_interval_congruent(o->self, sr_congruence_quotient(sr_congruence_of(o->result), f->low));
  return sr_may_be_zero(o->result) ? x : sr_interval_without(&x, 0);
}

sr_interval sr_forward_mul(const sr_operation *o) {
  factor f = factor_of(o->b);
  return product(o->a, &f, o->flags);
}

/* r = x * y without wrapping gives x = r / y exactly, unless r = y = 0. */
sr_interval sr_inverse_mul(const sr_operation *o) {
  if (sr_may_be_zero(o->result) && sr_may_be_zero(o->other)) return *o->self;
  factor f = factor_of(o->other);
  sr_interval x = solve_wrapping_product(o, &f);
  if (is_exact(o->self, &f, o->flags, SR_UNSIGNED))
    sr_narrow(&x, sr_binary(SR_UDIV, SR_EXACT, o->result, o->other));
  if (is_exact(o->self, &f, o->flags, SR_SIGNED))
    sr_narrow(&x, sr_binary(SR_SDIV, SR_EXACT, o->result, o->other));
  return x;
}

/* a << s = a * 2^s, for s < w. */
sr_interval sr_forward_shl(const sr_operation *o) {
  sr_interval amounts = sr_shift_amounts(o->b);
  if (sr_interval_is_empty(&amounts)) return amounts;
  factor f = factor_of_shift(&amounts);
  return product(o->a, &f, o->flags);
}

/* r = a * 2^s with a >= 1 gives r / a = 2^s. */
static sr_interval solve_amount(const sr_interval *amounts, sr_ends r, sr_ends a) {
  if (a.lo < 1) return *amounts;
  if (r.hi < a.lo) return sr_interval_empty(amounts->width);
  sr_int least = r.lo > a.hi ? sr_bit_length(sr_ceil_div(r.lo, a.hi) - 1) : 0;
  return sr_interval_within(amounts, SR_UNSIGNED, (sr_ends){least, sr_bit_length(r.hi / a.lo) - 1});
}

/* r = a << s without wrapping gives a = r >> s exactly. */
sr_interval sr_inverse_shl(const sr_operation *o) {
  sr_interval amounts = sr_shift_amounts(o->b);
  if (sr_interval_is_empty(&amounts)) return amounts;
  factor f = factor_of_shift(&amounts);
  sr_interval x = o->which ? amounts : solve_wrapping_product(o, &f);
  for (sr_reading reading = SR_UNSIGNED; reading <= SR_SIGNED; reading++) {
    if (!is_exact(o->a, &f, o->flags, reading)) continue;
    if (o->which)
      x = solve_amount(&x, sr_ends_of(o->result, reading), sr_ends_of(o->a, reading));
    else
      sr_narrow(&x, sr_binary(reading == SR_SIGNED ? SR_ASHR : SR_LSHR, SR_EXACT, o->result, o->b));
  }
  return x;
}

/* An operation overflows when its true result lies outside the type. */
sr_interval sr_forward_overflow(const sr_operation *o) {
  sr_reading reading = sr_overflow_reading(o->op);
  sr_ends type = sr_type_ends(o->a->width, reading);
  bool may_fit = false, may_overflow = false;
  sr_pairs pairs;
  sr_pair_up(&pairs, o->a, o->b, reading);
  for (unsigned i = 0; i < pairs.count; i++) {
    sr_ends r = true_results(sr_overflow_arithmetic(o->op), pairs.at[i].x, pairs.at[i].y);
    may_fit |= !sr_ends_empty(sr_ends_meet(r, type));
    may_overflow |= !sr_ends_within(r, type);
  }
  return sr_truth(may_fit, may_overflow);
}

/* x * y overflows only if |x| > max / |y|. */
static sr_interval solve_overflowing_product(const sr_operation *o, sr_reading reading) {
  sr_int largest = sr_max(-o->other->lo[reading], o->other->hi[reading]);
  if (!largest) return sr_interval_empty(o->self->width);
  sr_int least = sr_type_max(o->self->width, reading) / largest + 1;
  sr_interval x = sr_at_least(o->self, reading, least);
  sr_gather(&x, sr_at_most(o->self, reading, -least));
  return x;
}

/* No overflow is the same as a no-wrap flag. Overflow puts the true result beyond either limit. */
sr_interval sr_inverse_overflow(const sr_operation *o) {
  if (!sr_interval_is_constant(o->result)) return *o->self;
  sr_op op = sr_overflow_arithmetic(o->op);
  sr_reading reading = sr_overflow_reading(o->op);
  if (sr_may_be_zero(o->result)) {
    sr_interval any = sr_interval_full(o->a->width);
    return sr_interval_invert(op, sr_no_wrap_flag(reading), o->which, &any, o->a, o->b);
  }
  if (op == SR_MUL) return solve_overflowing_product(o, reading);
  sr_ends type = sr_type_ends(o->a->width, reading);
  sr_interval x = solve_sum(o, op, reading, (sr_ends){type.hi + 1, SR_HUGE});
  sr_gather(&x, solve_sum(o, op, reading, (sr_ends){-SR_HUGE, type.lo - 1}));
  return x;
}
