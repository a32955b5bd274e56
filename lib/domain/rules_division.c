/* Quotients, remainders and right shifts. Division truncates, so it is done on magnitudes. */
#include "domain/rules.h"

static sr_reading reading_of(sr_op op) {
  return op == SR_SDIV || op == SR_SREM || op == SR_ASHR ? SR_SIGNED : SR_UNSIGNED;
}

static sr_ends negate_if(bool negative, sr_ends x) { return negative ? sr_ends_negate(x) : x; }

/* Pairs the halves of `a` with those of the divisor, less zero. */
static void pair_with_divisor(sr_pairs *pairs, const sr_interval *a, const sr_operation *o) {
  sr_interval divisor = sr_interval_without(o->b, 0);
  pairs->count = 0;
  if (!sr_interval_is_empty(&divisor)) sr_pair_up(pairs, a, &divisor, reading_of(o->op));
}

/* |q| = floor(|n| / |d|), which rises with |n| and falls with |d|. If exact, q * d = n. */
sr_interval sr_forward_div(const sr_operation *o) {
  bool exact = o->flags & SR_EXACT;
  sr_hull hull = sr_hull_start(o->width);
  sr_pairs pairs;
  pair_with_divisor(&pairs, o->a, o);
  for (unsigned i = 0; i < pairs.count; i++) {
    sr_ends n = sr_magnitude(pairs.at[i].x), d = sr_magnitude(pairs.at[i].y);
    sr_ends q = {(exact ? n.lo + d.hi - 1 : n.lo) / d.hi, n.hi / d.lo};
    q = negate_if((pairs.at[i].x.lo < 0) != (pairs.at[i].y.lo < 0), q);
    sr_hull_add(&hull, sr_ends_meet(q, sr_type_ends(o->width, reading_of(o->op))));
  }
  if (!exact) return sr_hull_finish(&hull, SR_ANY_RESIDUE);
  return sr_hull_finish(&hull,
                        sr_congruence_quotient(sr_congruence_of(o->a), sr_congruence_of(o->b)));
}

/* |q| |d| <= |n| < |q| |d| + |d|. A zero quotient leaves the sign of n open. */
static sr_interval solve_dividend(const sr_operation *o) {
  bool exact = o->flags & SR_EXACT;
  sr_reading reading = reading_of(o->op);
  sr_interval x = sr_interval_empty(o->width);
  sr_pairs pairs;
  pair_with_divisor(&pairs, o->result, o);
  for (unsigned i = 0; i < pairs.count; i++) {
    sr_ends q = pairs.at[i].x, d = pairs.at[i].y;
    sr_ends n = sr_magnitude(sr_ends_product(q, d));
    sr_int slack = exact ? 0 : sr_magnitude(d).hi - 1;
    n = (sr_ends){q.lo ? n.lo : -slack, n.hi + slack};
    sr_gather(&x, sr_interval_within(o->a, reading, negate_if((q.lo < 0) != (d.lo < 0), n)));
  }
  if (!exact) return x;
  return sr_interval_congruent(
      &x, sr_congruence_product(sr_congruence_of(o->result), sr_congruence_of(o->b)));
}

/* The d with floor(n / d) = q, for n, q >= 0:  n / (q + 1) < d <= n / q. */
static sr_ends solve_divisor(sr_ends n, sr_ends q) {
  return (sr_ends){n.lo / (q.hi + 1) + 1, q.lo ? n.hi / q.lo : SR_HUGE};
}

sr_interval sr_inverse_div(const sr_operation *o) {
  if (!o->which) return solve_dividend(o);
  sr_reading reading = reading_of(o->op);
  sr_interval x = sr_interval_empty(o->width);
  sr_pairs pairs;
  sr_pair_up(&pairs, o->a, o->result, reading);
  for (unsigned i = 0; i < pairs.count; i++) {
    sr_ends n = pairs.at[i].x, q = pairs.at[i].y;
    sr_ends d = solve_divisor(sr_magnitude(n), sr_magnitude(q));
    d = negate_if((n.lo < 0) != (q.lo < 0), d);
    sr_gather(&x, sr_interval_within(o->b, reading, d));
    if (!q.lo) sr_gather(&x, sr_interval_within(o->b, reading, sr_ends_negate(d)));
  }
  return x;
}

/* n - r is a multiple of d, so n and r agree in as many bits as d has trailing zeros. */
static sr_congruence modulo_divisor(const sr_interval *known, const sr_interval *divisor) {
  unsigned zeros = sr_congruence_zeros(sr_congruence_of(divisor));
  return sr_congruent_to(known->residue, sr_fewer(known->low_bits, zeros));
}

/* |r| = |n| - q |d|, so |r| < |d| and |r| <= |n|. r has the sign of n. */
sr_interval sr_forward_rem(const sr_operation *o) {
  sr_hull hull = sr_hull_start(o->width);
  sr_pairs pairs;
  pair_with_divisor(&pairs, o->a, o);
  for (unsigned i = 0; i < pairs.count; i++) {
    sr_ends n = sr_magnitude(pairs.at[i].x), d = sr_magnitude(pairs.at[i].y);
    sr_ends q = {n.lo / d.hi, n.hi / d.lo};
    sr_ends r = {q.lo == q.hi ? n.lo - q.lo * d.hi : 0, sr_min(n.hi - q.lo * d.lo, d.hi - 1)};
    sr_hull_add(&hull, negate_if(pairs.at[i].x.lo < 0, r));
  }
  return sr_hull_finish(&hull, modulo_divisor(o->a, o->b));
}

/* |d| > |r|, and n lies at or beyond r, seen from zero. */
sr_interval sr_inverse_rem(const sr_operation *o) {
  bool is_divisor = o->which == 1;
  sr_reading reading = reading_of(o->op);
  sr_interval x = sr_interval_empty(o->width);
  sr_halves results = sr_split(o->result, reading);
  for (unsigned i = 0; i < results.count; i++) {
    sr_ends r = results.at[i];
    sr_int least = sr_magnitude(r).lo + (is_divisor ? 1 : 0);
    if (is_divisor || r.lo >= 0) sr_gather(&x, sr_at_least(o->self, reading, least));
    if (is_divisor || r.lo <= 0) sr_gather(&x, sr_at_most(o->self, reading, -least));
  }
  return is_divisor ? x : sr_interval_congruent(&x, modulo_divisor(o->result, o->b));
}

/* a >> s = floor(a / 2^s), for s < w. It rises with a, and moves toward 0 or -1 as s grows. */
sr_interval sr_forward_shr(const sr_operation *o) {
  sr_interval amounts = sr_shift_amounts(o->b);
  if (sr_interval_is_empty(&amounts)) return amounts;
  unsigned least = (unsigned)amounts.lo[SR_UNSIGNED], most = (unsigned)amounts.hi[SR_UNSIGNED];
  sr_hull hull = sr_hull_start(o->width);
  sr_halves xs = sr_split(o->a, reading_of(o->op));
  for (unsigned i = 0; i < xs.count; i++) {
    sr_ends x = xs.at[i];
    unsigned for_lo = x.lo < 0 ? least : most, for_hi = x.lo < 0 ? most : least;
    sr_int lo = o->flags & SR_EXACT ? -(-x.lo >> for_lo) : x.lo >> for_lo;
    sr_hull_add(&hull, (sr_ends){lo, x.hi >> for_hi});
  }
  if (least != most || least >= o->a->low_bits) return sr_hull_finish(&hull, SR_ANY_RESIDUE);
  return sr_hull_finish(&hull, sr_congruent_to(o->a->residue >> least, o->a->low_bits - least));
}

/* For a >= 0, each step of a shift takes one bit off its length, until none is left. */
static sr_interval solve_shift_amount(const sr_operation *o, const sr_interval *amounts) {
  sr_ends a = sr_ends_of(o->a, reading_of(o->op)), r = sr_ends_of(o->result, reading_of(o->op));
  if (a.lo < 0 || r.lo < 0) return *amounts;
  sr_ends s = {(sr_int)sr_bit_length(a.lo) - sr_bit_length(r.hi),
               r.lo ? (sr_int)sr_bit_length(a.hi) - sr_bit_length(r.lo) : SR_HUGE};
  return sr_interval_within(amounts, SR_UNSIGNED, s);
}

/* r * 2^s <= a < (r + 1) * 2^s. If exact, a = r * 2^s. */
sr_interval sr_inverse_shr(const sr_operation *o) {
  sr_interval amounts = sr_shift_amounts(o->b);
  if (sr_interval_is_empty(&amounts)) return amounts;
  if (o->which) return solve_shift_amount(o, &amounts);
  bool exact = o->flags & SR_EXACT;
  sr_ends factors = sr_shift_factors(&amounts);
  sr_interval x = sr_interval_empty(o->width);
  sr_halves results = sr_split(o->result, reading_of(o->op));
  for (unsigned i = 0; i < results.count; i++) {
    sr_ends r = results.at[i], a = sr_ends_product(r, factors);
    if (!exact) a.hi += (r.lo < 0 ? factors.lo : factors.hi) - 1;
    sr_gather(&x, sr_interval_within(o->a, reading_of(o->op), a));
  }
  if (!exact) return x;
  return sr_interval_congruent(
      &x, sr_congruence_product(sr_congruence_of(o->result), sr_shift_congruence(&amounts)));
}
