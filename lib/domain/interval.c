/* The lattice of sets of machine integers. Every set is built by sr_hull_finish or is plainly
 * reduced already, so each of its four ends is a member and equal sets have equal fields. */
#include "domain/halves.h"

sr_interval sr_interval_full(unsigned width) {
  sr_int half = sr_pow2(width - 1);
  return (sr_interval){.lo = {0, -half}, .hi = {2 * half - 1, half - 1}, .width = (uint8_t)width};
}

sr_interval sr_interval_empty(unsigned width) {
  return (sr_interval){.lo = {1, 1}, .hi = {0, 0}, .width = (uint8_t)width};
}

static sr_interval assemble(unsigned width, sr_ends as_unsigned, sr_ends as_signed,
                            sr_congruence low) {
  return (sr_interval){.lo = {as_unsigned.lo, as_signed.lo},
                       .hi = {as_unsigned.hi, as_signed.hi},
                       .residue = low.residue,
                       .low_bits = (uint8_t)low.bits,
                       .width = (uint8_t)width};
}

sr_interval sr_interval_constant(unsigned width, sr_int value) {
  sr_int u = sr_wrap(value, width, SR_UNSIGNED), s = sr_wrap(value, width, SR_SIGNED);
  return assemble(width, (sr_ends){u, u}, (sr_ends){s, s}, sr_congruent_to((uint32_t)u, width));
}

void sr_pair_up(sr_pairs *pairs, const sr_interval *a, const sr_interval *b, sr_reading reading) {
  sr_halves xs = sr_split(a, reading), ys = sr_split(b, reading);
  pairs->count = 0;
  for (unsigned i = 0; i < xs.count; i++) {
    for (unsigned j = 0; j < ys.count; j++) {
      pairs->at[pairs->count].x = xs.at[i];
      pairs->at[pairs->count++].y = ys.at[j];
    }
  }
}

static void extend(sr_ends *x, sr_int lo, sr_int hi) {
  *x = (sr_ends){sr_min(x->lo, lo), sr_max(x->hi, hi)};
}

/* Adds a range that lies in the signed type. */
static void add_signed(sr_hull *hull, sr_int lo, sr_int hi) {
  if (hi >= 0) extend(&hull->half[SR_NON_NEGATIVE], sr_max(lo, 0), hi);
  if (lo < 0) extend(&hull->half[SR_NEGATIVE], lo, sr_min(hi, -1));
}

void sr_hull_add(sr_hull *hull, sr_ends x) {
  if (sr_ends_empty(x)) return;
  sr_int half = sr_pow2(hull->width - 1), modulus = 2 * half;
  if (x.lo <= -SR_HUGE || x.hi >= SR_HUGE || x.hi - x.lo >= modulus) {
    add_signed(hull, -half, half - 1);
    return;
  }
  sr_int lo = ((x.lo + half) & (modulus - 1)) - half, hi = lo + (x.hi - x.lo);
  add_signed(hull, lo, sr_min(hi, half - 1));
  if (hi >= half) add_signed(hull, -half, hi - modulus);
}

/* Moves both ends inward to the nearest numbers that satisfy `low`. */
static sr_ends align(sr_ends x, sr_congruence low) {
  uint32_t mask = sr_low_mask(low.bits);
  return (sr_ends){x.lo + ((low.residue - (uint32_t)x.lo) & mask),
                   x.hi - (((uint32_t)x.hi - low.residue) & mask)};
}

sr_interval sr_hull_finish(const sr_hull *hull, sr_congruence low) {
  unsigned width = hull->width;
  low = sr_congruent_to(low.residue, sr_fewer(low.bits, width));
  sr_ends p = align(hull->half[SR_NON_NEGATIVE], low), n = align(hull->half[SR_NEGATIVE], low);
  if (sr_ends_empty(p) || sr_ends_empty(n)) {
    sr_ends x = sr_ends_empty(p) ? n : p;
    if (sr_ends_empty(x)) return sr_interval_empty(width);
    if (x.lo == x.hi) low = sr_congruent_to((uint32_t)x.lo, width);
    sr_int offset = x.lo < 0 ? sr_pow2(width) : 0;
    return assemble(width, (sr_ends){x.lo + offset, x.hi + offset}, x, low);
  }
  if (p.lo == p.hi && n.lo == n.hi)
    low = sr_congruent_to((uint32_t)p.lo, sr_low_zeros((uint32_t)(p.lo ^ n.lo)));
  return assemble(width, (sr_ends){p.lo, n.hi + sr_pow2(width)}, (sr_ends){n.lo, p.hi}, low);
}

/* The values that lie in both ranges. Each range lies in its type. */
static sr_hull hull_between(unsigned width, sr_ends as_unsigned, sr_ends as_signed) {
  sr_int modulus = sr_pow2(width);
  sr_ends negative = {as_unsigned.lo - modulus, as_unsigned.hi - modulus};
  return (sr_hull){{sr_ends_meet(as_unsigned, as_signed), sr_ends_meet(negative, as_signed)},
                   width};
}

static sr_hull hull_of(const sr_interval *a) {
  return hull_between(a->width, sr_ends_of(a, SR_UNSIGNED), sr_ends_of(a, SR_SIGNED));
}

sr_interval sr_interval_within(const sr_interval *a, sr_reading reading, sr_ends x) {
  sr_ends ends[2] = {sr_ends_of(a, SR_UNSIGNED), sr_ends_of(a, SR_SIGNED)};
  if (sr_ends_within(ends[reading], x)) return *a;
  ends[reading] = sr_ends_meet(ends[reading], x);
  if (sr_ends_empty(ends[reading])) return sr_interval_empty(a->width);
  sr_hull hull = hull_between(a->width, ends[SR_UNSIGNED], ends[SR_SIGNED]);
  return sr_hull_finish(&hull, sr_congruence_of(a));
}

sr_interval sr_interval_congruent(const sr_interval *a, sr_congruence low) {
  if (!sr_congruences_overlap(sr_congruence_of(a), low)) return sr_interval_empty(a->width);
  if (low.bits <= a->low_bits) return *a;
  sr_hull hull = hull_of(a);
  return sr_hull_finish(&hull, low);
}

sr_interval sr_interval_without(const sr_interval *a, sr_int value) {
  value = sr_wrap(value, a->width, SR_SIGNED);
  sr_hull hull = hull_of(a);
  sr_ends *half = &hull.half[value < 0 ? SR_NEGATIVE : SR_NON_NEGATIVE];
  if (half->lo == value)
    half->lo++;
  else if (half->hi == value)
    half->hi--;
  else
    return *a;
  return sr_hull_finish(&hull, sr_congruence_of(a));
}

sr_interval sr_interval_between(unsigned width, sr_reading reading, sr_int lo, sr_int hi) {
  sr_interval full = sr_interval_full(width);
  return sr_interval_within(&full, reading, (sr_ends){lo, hi == SR_OVERFLOW ? SR_HUGE : hi});
}

sr_interval sr_interval_wrapped(unsigned width, sr_int lo, sr_int hi) {
  if (lo == SR_OVERFLOW || hi == SR_OVERFLOW) return sr_interval_full(width);
  if (lo > hi) return sr_interval_empty(width);
  sr_int length = sr_sub(hi, lo);
  if (length == SR_OVERFLOW || length >= sr_pow2(width)) return sr_interval_full(width);
  sr_hull hull = sr_hull_start(width);
  lo = sr_wrap(lo, width, SR_SIGNED);
  sr_hull_add(&hull, (sr_ends){lo, lo + length});
  return sr_hull_finish(&hull, SR_ANY_RESIDUE);
}

bool sr_interval_contains(const sr_interval *a, sr_int value) {
  sr_interval one = sr_interval_constant(a->width, value);
  return sr_interval_includes(a, &one);
}

bool sr_interval_includes(const sr_interval *outer, const sr_interval *inner) {
  if (sr_interval_is_empty(inner)) return true;
  return sr_ends_within(sr_ends_of(inner, SR_UNSIGNED), sr_ends_of(outer, SR_UNSIGNED)) &&
         sr_ends_within(sr_ends_of(inner, SR_SIGNED), sr_ends_of(outer, SR_SIGNED)) &&
         outer->low_bits <= inner->low_bits &&
         (inner->residue & sr_low_mask(outer->low_bits)) == outer->residue;
}

sr_interval sr_interval_join(const sr_interval *a, const sr_interval *b) {
  if (sr_interval_is_empty(a)) return *b;
  if (sr_interval_is_empty(b)) return *a;
  sr_ends u = sr_ends_of(a, SR_UNSIGNED), s = sr_ends_of(a, SR_SIGNED);
  extend(&u, b->lo[SR_UNSIGNED], b->hi[SR_UNSIGNED]);
  extend(&s, b->lo[SR_SIGNED], b->hi[SR_SIGNED]);
  return assemble(a->width, u, s, sr_congruence_join(sr_congruence_of(a), sr_congruence_of(b)));
}

sr_interval sr_interval_meet(const sr_interval *a, const sr_interval *b) {
  if (sr_interval_includes(b, a)) return *a;
  if (sr_interval_includes(a, b)) return *b;
  if (!sr_congruences_overlap(sr_congruence_of(a), sr_congruence_of(b)))
    return sr_interval_empty(a->width);
  sr_hull hull =
      hull_between(a->width, sr_ends_meet(sr_ends_of(a, SR_UNSIGNED), sr_ends_of(b, SR_UNSIGNED)),
                   sr_ends_meet(sr_ends_of(a, SR_SIGNED), sr_ends_of(b, SR_SIGNED)));
  return sr_hull_finish(&hull, sr_congruence_of(a->low_bits > b->low_bits ? a : b));
}

/* Each half is widened within its own limits, so its ends move once each when there are no steps.
 * The congruence needs no widening: it can only lose its bits. */
sr_interval sr_interval_widen(const sr_interval *old, const sr_interval *next, const sr_int *steps,
                              unsigned step_count) {
  if (sr_interval_is_empty(old)) return *next;
  if (sr_interval_includes(old, next)) return *old;
  sr_interval both = sr_interval_join(old, next), full = sr_interval_full(old->width);
  sr_hull before = hull_of(old), after = hull_of(&both), limits = hull_of(&full);
  for (unsigned sign = 0; sign < 2; sign++) {
    sr_ends was = before.half[sign], *half = &after.half[sign], stop = limits.half[sign];
    if (sr_ends_empty(*half)) continue;
    for (unsigned i = 0; i < step_count; i++) {
      sr_int step = sr_wrap(steps[i], old->width, SR_SIGNED);
      if (step <= half->lo) stop.lo = sr_max(stop.lo, step);
      if (step >= half->hi) stop.hi = sr_min(stop.hi, step);
    }
    if (sr_ends_empty(was) || half->lo < was.lo) half->lo = stop.lo;
    if (sr_ends_empty(was) || half->hi > was.hi) half->hi = stop.hi;
  }
  return sr_hull_finish(&after, sr_congruence_of(&both));
}
