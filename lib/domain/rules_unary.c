/* Casts, absolute values and bit counts. */
#include "domain/rules.h"

/* The values `width` bits wide that are congruent to a member of `a`, taken in `reading`. */
static sr_interval resize(const sr_interval *a, sr_reading reading, unsigned width) {
  if (sr_interval_is_empty(a)) return sr_interval_empty(width);
  sr_hull hull = sr_hull_start(width);
  sr_halves xs = sr_split(a, reading);
  for (unsigned i = 0; i < xs.count; i++) sr_hull_add(&hull, xs.at[i]);
  return sr_hull_finish(&hull, sr_congruence_of(a));
}

/* The members of the first operand for which the flags do not make the result poison. */
static sr_interval without_poison(const sr_operation *o) {
  sr_interval a = *o->a;
  if (o->op == SR_TRUNC) {
    if (o->flags & SR_NUW) a = sr_at_most(&a, SR_UNSIGNED, sr_type_max(o->width, SR_UNSIGNED));
    if (o->flags & SR_NSW) a = sr_interval_within(&a, SR_SIGNED, sr_type_ends(o->width, SR_SIGNED));
  } else if (o->op == SR_ZEXT) {
    if (o->flags & SR_NNEG) a = sr_at_least(&a, SR_SIGNED, 0);
  } else if (o->flags & SR_EDGE_POISON && o->op != SR_SEXT) {
    a = sr_interval_without(&a, o->op == SR_ABS ? sr_type_min(a.width, SR_SIGNED) : 0);
  }
  return a;
}

static sr_reading kept_reading(sr_op op) { return op == SR_SEXT ? SR_SIGNED : SR_UNSIGNED; }

/* An extension keeps the number in one reading. */
sr_interval sr_forward_extend(const sr_operation *o) {
  sr_interval a = without_poison(o);
  return resize(&a, kept_reading(o->op), o->width);
}

sr_interval sr_inverse_extend(const sr_operation *o) {
  sr_reading reading = kept_reading(o->op);
  sr_interval r = sr_interval_within(o->result, reading, sr_type_ends(o->a->width, reading));
  sr_interval a = without_poison(o);
  sr_narrow(&a, resize(&r, reading, a.width));
  return a;
}

/* r = a modulo 2^w. */
sr_interval sr_forward_trunc(const sr_operation *o) {
  sr_interval a = without_poison(o);
  return resize(&a, SR_SIGNED, o->width);
}

/* Each end of a moves inward to the nearest number that is congruent to a result. */
sr_interval sr_inverse_trunc(const sr_operation *o) {
  sr_interval a = without_poison(o);
  a = sr_interval_congruent(&a, sr_congruence_of(o->result));
  if (sr_interval_is_empty(&a)) return a;
  sr_int mask = sr_type_max(o->width, SR_UNSIGNED);
  sr_hull hull = sr_hull_start(a.width);
  sr_pairs pairs;
  sr_pair_up(&pairs, &a, o->result, SR_SIGNED);
  for (unsigned i = 0; i < pairs.count; i++) {
    sr_ends x = pairs.at[i].x, r = pairs.at[i].y;
    if (((x.lo - r.lo) & mask) > r.hi - r.lo) x.lo += (r.lo - x.lo) & mask;
    if (((r.hi - x.hi) & mask) > r.hi - r.lo) x.hi -= (x.hi - r.hi) & mask;
    sr_hull_add(&hull, x);
  }
  return sr_hull_finish(&hull, sr_congruence_of(&a));
}

static sr_interval negated(const sr_interval *a) {
  sr_interval zero = sr_interval_constant(a->width, 0);
  return sr_binary(SR_SUB, 0, &zero, a);
}

/* |a| is a for a >= 0, and else -a, which wraps at the minimum. */
sr_interval sr_forward_abs(const sr_operation *o) {
  sr_interval a = without_poison(o);
  sr_interval r = sr_at_least(&a, SR_SIGNED, 0), negative = sr_at_most(&a, SR_SIGNED, -1);
  sr_gather(&r, negated(&negative));
  return r;
}

sr_interval sr_inverse_abs(const sr_operation *o) {
  sr_interval a = without_poison(o);
  sr_interval x = sr_at_least(&a, SR_SIGNED, 0), negative = sr_at_most(&a, SR_SIGNED, -1);
  sr_narrow(&x, *o->result);
  sr_narrow(&negative, negated(o->result));
  return sr_interval_join(&x, &negative);
}

/* The results of a bit count that are at most the width. */
static sr_ends counts_of(const sr_operation *o) {
  return sr_ends_meet(sr_ends_of(o->result, SR_UNSIGNED), (sr_ends){0, o->width});
}

/* ctlz(a) = w - the length of a. */
sr_interval sr_forward_ctlz(const sr_operation *o) {
  sr_interval a = without_poison(o);
  if (sr_interval_is_empty(&a)) return a;
  return sr_interval_between(o->width, SR_UNSIGNED, o->width - sr_bit_length(a.hi[SR_UNSIGNED]),
                             o->width - sr_bit_length(a.lo[SR_UNSIGNED]));
}

sr_interval sr_inverse_ctlz(const sr_operation *o) {
  sr_ends r = counts_of(o);
  if (sr_ends_empty(r)) return sr_interval_empty(o->width);
  sr_interval a = without_poison(o);
  sr_ends x = {sr_pow2(o->width - (unsigned)r.hi) / 2, sr_pow2(o->width - (unsigned)r.lo) - 1};
  return sr_interval_within(&a, SR_UNSIGNED, x);
}

static unsigned trailing_zeros(sr_int a) { return sr_bit_length(a & -a) - 1; }

/* 2^cttz(a) divides a, and cttz(0) = w. The multiple of the greatest power of two in [lo, hi] shows
 * in the highest bit where lo - 1 and hi differ. */
sr_interval sr_forward_cttz(const sr_operation *o) {
  sr_interval a = without_poison(o);
  if (sr_interval_is_empty(&a)) return a;
  sr_ends x = sr_ends_of(&a, SR_UNSIGNED);
  if (a.residue) return sr_interval_constant(o->width, trailing_zeros(a.residue));
  unsigned most = x.lo ? sr_bit_length((x.lo - 1) ^ x.hi) - 1 : o->width;
  return sr_interval_between(o->width, SR_UNSIGNED, x.lo == x.hi ? most : a.low_bits, most);
}

sr_interval sr_inverse_cttz(const sr_operation *o) {
  sr_ends r = counts_of(o);
  if (sr_ends_empty(r)) return sr_interval_empty(o->width);
  sr_interval a = without_poison(o);
  if (r.hi < o->width) a = sr_interval_without(&a, 0);
  unsigned zeros = (unsigned)r.lo;
  bool then_one = r.lo == r.hi && zeros < o->width;
  return sr_interval_congruent(
      &a, sr_congruent_to((uint32_t)sr_pow2(zeros), then_one ? zeros + 1 : zeros));
}

static unsigned count_ones(sr_int a) {
  return (unsigned)(__builtin_popcountll((uint64_t)a) + __builtin_popcountll((uint64_t)(a >> 64)));
}

/* The members share the bits above the highest one in which the ends differ. Below it they are all
 * zero only at the low end, and all one only at the high end. */
sr_interval sr_forward_ctpop(const sr_operation *o) {
  sr_ends x = sr_ends_of(o->a, SR_UNSIGNED);
  unsigned differing = sr_bit_length(x.lo ^ x.hi), shared = count_ones(x.lo >> differing);
  sr_int mask = sr_pow2(differing) - 1;
  unsigned fewest = (x.lo & mask) == 0 ? 0 : 1;
  unsigned most = (x.hi & mask) == mask ? differing : differing - 1;
  return sr_interval_between(o->width, SR_UNSIGNED, shared + fewest, shared + most);
}

/* With r ones, a is least when they are the lowest bits and greatest when they are the highest. */
sr_interval sr_inverse_ctpop(const sr_operation *o) {
  sr_ends r = counts_of(o);
  if (sr_ends_empty(r)) return sr_interval_empty(o->width);
  sr_ends x = {sr_pow2((unsigned)r.lo) - 1, sr_pow2(o->width) - sr_pow2(o->width - (unsigned)r.hi)};
  return sr_interval_within(o->a, SR_UNSIGNED, x);
}
