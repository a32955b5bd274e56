/* The form in which the rules see an sr_interval. Private to this layer.
 *
 * An interval in each reading is the same thing as one range of non-negative values and one of
 * negative values. Within such a half the readings differ by a constant, and most operations are
 * monotone. So a rule treats each pair of halves as plain numbers, and gathers the results. */
#ifndef SR_DOMAIN_HALVES_H
#define SR_DOMAIN_HALVES_H

#include "domain/congruence.h"

/* The numbers from lo to hi. Empty when lo > hi. */
typedef struct {
  sr_int lo, hi;
} sr_ends;

/* Stands for every number at least this large. It is far outside all types, yet safe in sums. */
#define SR_HUGE ((sr_int)1 << 120)

static inline bool sr_ends_empty(sr_ends x) { return x.lo > x.hi; }
static inline sr_ends sr_ends_negate(sr_ends x) { return (sr_ends){-x.hi, -x.lo}; }

static inline sr_ends sr_ends_meet(sr_ends x, sr_ends y) {
  return (sr_ends){sr_max(x.lo, y.lo), sr_min(x.hi, y.hi)};
}

static inline bool sr_ends_within(sr_ends inner, sr_ends outer) {
  return outer.lo <= inner.lo && inner.hi <= outer.hi;
}

static inline sr_ends sr_ends_of(const sr_interval *a, sr_reading reading) {
  return (sr_ends){a->lo[reading], a->hi[reading]};
}

static inline sr_ends sr_type_ends(unsigned width, sr_reading reading) {
  return (sr_ends){sr_type_min(width, reading), sr_type_max(width, reading)};
}

/* The absolute values of a range of one sign. */
static inline sr_ends sr_magnitude(sr_ends x) { return x.lo < 0 ? sr_ends_negate(x) : x; }

static inline sr_int sr_huge_product(sr_int a, sr_int b) {
  sr_int product = sr_mul(a, b);
  if (product == SR_OVERFLOW) return (a < 0) != (b < 0) ? -SR_HUGE : SR_HUGE;
  return sr_max(-SR_HUGE, sr_min(product, SR_HUGE));
}

/* The products of two ranges, each of one sign. An end may be SR_HUGE or its negation. */
static inline sr_ends sr_ends_product(sr_ends x, sr_ends y) {
  sr_ends m = sr_magnitude(x), n = sr_magnitude(y);
  sr_ends product = {sr_huge_product(m.lo, n.lo), sr_huge_product(m.hi, n.hi)};
  return (x.lo < 0) != (y.lo < 0) ? sr_ends_negate(product) : product;
}

/* The halves of a set that are not empty, the non-negative one first. */
typedef struct {
  sr_ends at[2];
  unsigned count;
} sr_halves;

/* Splits a set that is not empty, and gives the halves in `reading`. */
static inline sr_halves sr_split(const sr_interval *a, sr_reading reading) {
  if (a->lo[SR_SIGNED] >= 0 || a->hi[SR_SIGNED] < 0)
    return (sr_halves){{sr_ends_of(a, reading)}, 1};
  sr_int modulus = sr_pow2(a->width);
  sr_ends negative = reading == SR_SIGNED
                         ? (sr_ends){a->lo[SR_SIGNED], a->hi[SR_UNSIGNED] - modulus}
                         : (sr_ends){a->lo[SR_SIGNED] + modulus, a->hi[SR_UNSIGNED]};
  return (sr_halves){{{a->lo[SR_UNSIGNED], a->hi[SR_SIGNED]}, negative}, 2};
}

/* Every pairing of a half of one set with a half of another. */
typedef struct {
  struct {
    sr_ends x, y;
  } at[4];
  unsigned count;
} sr_pairs;

void sr_pair_up(sr_pairs *pairs, const sr_interval *a, const sr_interval *b, sr_reading reading);

enum { SR_NON_NEGATIVE, SR_NEGATIVE };

/* Gathers values into the smallest range of each sign, in the signed reading. */
typedef struct {
  sr_ends half[2]; /* by sign */
  unsigned width;
} sr_hull;

static inline sr_hull sr_hull_start(unsigned width) {
  return (sr_hull){{{SR_HUGE, -SR_HUGE}, {SR_HUGE, -SR_HUGE}}, width};
}

/* Adds the values that are congruent to a number in `x`. */
void sr_hull_add(sr_hull *hull, sr_ends x);
/* The gathered values that satisfy `low`, as a reduced set. */
sr_interval sr_hull_finish(const sr_hull *hull, sr_congruence low);

/* The members of `a` whose reading lies in `x`. */
sr_interval sr_interval_within(const sr_interval *a, sr_reading reading, sr_ends x);
/* The members of `a` that satisfy `low`. */
sr_interval sr_interval_congruent(const sr_interval *a, sr_congruence low);
/* `a` less one value, if that is an end of a half; else all of `a`. */
sr_interval sr_interval_without(const sr_interval *a, sr_int value);

#endif
