/* Sets of machine integers: an interval in each reading, and a congruence modulo a power of two.
 *
 * A set describes a value unless that value is poison. So results that would be poison, or would
 * come from undefined behaviour, are left out, and a set may be empty. */
#ifndef SR_DOMAIN_INTERVAL_H
#define SR_DOMAIN_INTERVAL_H

#include "domain/op.h"
#include "support/limits.h"
#include "support/wide.h"

/* Always reduced: each part is as tight as the others make it. Empty when lo > hi. */
typedef struct {
  sr_int lo[2], hi[2]; /* by sr_reading */
  uint32_t residue;    /* the value modulo 2^low_bits */
  uint8_t low_bits;    /* at most 32, and at most the width */
  uint8_t width;       /* 1 .. SR_MAX_WIDTH */
} sr_interval;

static inline sr_int sr_type_min(unsigned width, sr_reading reading) {
  return reading == SR_SIGNED ? -sr_pow2(width - 1) : 0;
}

static inline sr_int sr_type_max(unsigned width, sr_reading reading) {
  return sr_pow2(reading == SR_SIGNED ? width - 1 : width) - 1;
}

/* The number that is congruent to `value` modulo 2^width and lies in the reading's range. */
static inline sr_int sr_wrap(sr_int value, unsigned width, sr_reading reading) {
  sr_int low = value & (sr_pow2(width) - 1);
  return low > sr_type_max(width, reading) ? low - sr_pow2(width) : low;
}

static inline bool sr_interval_is_empty(const sr_interval *a) { return a->lo[0] > a->hi[0]; }
static inline bool sr_interval_is_constant(const sr_interval *a) { return a->lo[0] == a->hi[0]; }

sr_interval sr_interval_full(unsigned width);
sr_interval sr_interval_empty(unsigned width);
/* The one value congruent to `value`. */
sr_interval sr_interval_constant(unsigned width, sr_int value);
/* The values whose reading lies in [lo, hi]. The ends may lie outside the type, and one that is
 * SR_OVERFLOW bounds nothing. */
sr_interval sr_interval_between(unsigned width, sr_reading reading, sr_int lo, sr_int hi);
/* The values congruent to a number in [lo, hi]. Full if an end is SR_OVERFLOW. */
sr_interval sr_interval_wrapped(unsigned width, sr_int lo, sr_int hi);

bool sr_interval_contains(const sr_interval *a, sr_int value);
bool sr_interval_includes(const sr_interval *outer, const sr_interval *inner);
/* The least sets that hold the union and the intersection. */
sr_interval sr_interval_join(const sr_interval *a, const sr_interval *b);
sr_interval sr_interval_meet(const sr_interval *a, const sr_interval *b);

/* A superset of both. Each end that `next` moves outward steps to the nearest of `steps` (bit
 * patterns, in any order) beyond it, or else to the nearest limit of either reading. With no steps,
 * any chain of widenings is stable after a number of rounds that is bounded by a constant. */
sr_interval sr_interval_widen(const sr_interval *old, const sr_interval *next, const sr_int *steps,
                              unsigned step_count);

/* The results of an integer operation, `width` bits wide. `b` is null for one operand.
 *
 * The set is the least possible for constants that have a result, and for extensions, abs, min, max
 * and comparisons. Where no congruence thins the operands, its ends are also the tightest for
 * trunc, the bitwise operations (disjoint apart), and sums and differences of every kind. */
sr_interval sr_interval_apply(sr_op op, unsigned flags, unsigned width, const sr_interval *a,
                              const sr_interval *b);

/* The part of operand `which` (0 for a, 1 for b) that can give a result in `result`, and not
 * poison. For a comparison, this is what a branch on it teaches.
 *
 * The set is the least possible for extensions, min, max, and orderings without samesign. */
sr_interval sr_interval_invert(sr_op op, unsigned flags, unsigned which, const sr_interval *result,
                               const sr_interval *a, const sr_interval *b);

#endif
