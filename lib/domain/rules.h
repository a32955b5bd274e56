/* The rules behind sr_interval_apply and sr_interval_invert. Private to this layer.
 *
 * A rule may be stated by other operations, as the inverse of a sum is by a difference, so the
 * rules call those two functions in turn. */
#ifndef SR_DOMAIN_RULES_H
#define SR_DOMAIN_RULES_H

#include "domain/halves.h"

/* One operation on sets, none of which is empty. */
typedef struct {
  sr_op op;
  unsigned flags;
  unsigned width; /* of the result */
  const sr_interval *a, *b;
  /* For an inverse alone: the result, and `a` and `b` again, as the one asked for and the other. */
  unsigned which;
  const sr_interval *result, *self, *other;
} sr_operation;

/* A forward rule gives the results. An inverse gives a part of `self`. */
typedef sr_interval sr_rule(const sr_operation *o);

sr_rule sr_forward_sum, sr_inverse_sum, sr_forward_saturated, sr_inverse_saturated;
sr_rule sr_forward_mul, sr_inverse_mul, sr_forward_shl, sr_inverse_shl;
sr_rule sr_forward_overflow, sr_inverse_overflow;
sr_rule sr_forward_div, sr_inverse_div, sr_forward_rem, sr_inverse_rem;
sr_rule sr_forward_shr, sr_inverse_shr;
sr_rule sr_forward_and, sr_inverse_and, sr_forward_or, sr_inverse_or;
sr_rule sr_forward_xor, sr_inverse_xor;
sr_rule sr_forward_compare, sr_inverse_compare, sr_forward_extremum, sr_inverse_extremum;
sr_rule sr_forward_extend, sr_inverse_extend, sr_forward_trunc, sr_inverse_trunc;
sr_rule sr_forward_abs, sr_inverse_abs, sr_forward_ctlz, sr_inverse_ctlz;
sr_rule sr_forward_cttz, sr_inverse_cttz, sr_forward_ctpop, sr_inverse_ctpop;

static inline sr_interval sr_binary(sr_op op, unsigned flags, const sr_interval *a,
                                    const sr_interval *b) {
  return sr_interval_apply(op, flags, a->width, a, b);
}

/* Narrows `a` to its members in `bound`. */
static inline void sr_narrow(sr_interval *a, sr_interval bound) {
  *a = sr_interval_meet(a, &bound);
}

/* Adds the members of `more` to `a`. */
static inline void sr_gather(sr_interval *a, sr_interval more) { *a = sr_interval_join(a, &more); }

static inline sr_interval sr_at_least(const sr_interval *a, sr_reading reading, sr_int lo) {
  return sr_interval_within(a, reading, (sr_ends){lo, SR_HUGE});
}

static inline sr_interval sr_at_most(const sr_interval *a, sr_reading reading, sr_int hi) {
  return sr_interval_within(a, reading, (sr_ends){-SR_HUGE, hi});
}

static inline bool sr_may_be_zero(const sr_interval *a) { return a->lo[SR_UNSIGNED] == 0; }

/* The one-bit set with the given members. */
static inline sr_interval sr_truth(bool may_be_false, bool may_be_true) {
  if (may_be_false != may_be_true) return sr_interval_constant(1, may_be_true);
  return may_be_true ? sr_interval_full(1) : sr_interval_empty(1);
}

/* The amounts by which a shift is not poison. */
static inline sr_interval sr_shift_amounts(const sr_interval *b) {
  return sr_at_most(b, SR_UNSIGNED, b->width - 1);
}

/* The factors 2^s for the amounts s of a shift, of which there is at least one. */
static inline sr_ends sr_shift_factors(const sr_interval *amounts) {
  return (sr_ends){sr_pow2((unsigned)amounts->lo[SR_UNSIGNED]),
                   sr_pow2((unsigned)amounts->hi[SR_UNSIGNED])};
}

/* The low bits that those factors share. */
static inline sr_congruence sr_shift_congruence(const sr_interval *amounts) {
  unsigned least = (unsigned)amounts->lo[SR_UNSIGNED];
  return sr_congruent_to((uint32_t)sr_pow2(least),
                         sr_interval_is_constant(amounts) ? SR_RESIDUE_BITS : least);
}

#endif
