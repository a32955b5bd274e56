/* Sets of byte offsets into an object: the members of [lo, hi] that are congruent to `residue`.
 * Unlike an sr_interval's, the stride need not be a power of two, so the fields of an array of
 * structures stay apart. */
#ifndef SR_DOMAIN_OFFSETS_H
#define SR_DOMAIN_OFFSETS_H

#include "support/wide.h"

/* Empty when lo > hi. An end at SR_FAR or -SR_FAR bounds nothing. */
typedef struct {
  sr_int lo, hi, residue;
  sr_int stride; /* 0 if `residue` is the only member */
} sr_offsets;

#define SR_FAR ((sr_int)1 << 62)
#define SR_ANY_OFFSET ((sr_offsets){-SR_FAR, SR_FAR, 0, 1})

static inline sr_offsets sr_offset_exactly(int64_t offset) {
  return sr_abs(offset) < SR_FAR ? (sr_offsets){offset, offset, offset, 0} : SR_ANY_OFFSET;
}

static inline bool sr_offsets_are_empty(sr_offsets a) { return a.lo > a.hi; }

static inline bool sr_offsets_equal(sr_offsets a, sr_offsets b) {
  return a.lo == b.lo && a.hi == b.hi && a.residue == b.residue && a.stride == b.stride;
}

/* The sums a + factor * b. */
sr_offsets sr_offsets_add(sr_offsets a, int64_t factor, sr_offsets b);
/* A superset of both, in which each end that `next` moves outward bounds nothing. */
sr_offsets sr_offsets_widen(sr_offsets old, sr_offsets next);
/* The members in [lo, hi]. Both ends of the result are members. */
sr_offsets sr_offsets_within(sr_offsets a, sr_int lo, sr_int hi);
/* A superset of the signed numbers that are congruent to a member modulo 2^width. */
sr_offsets sr_offsets_wrap(sr_offsets a, unsigned width);

static inline bool sr_offsets_meet(sr_offsets a, sr_int lo, sr_int hi) {
  return !sr_offsets_are_empty(sr_offsets_within(a, lo, hi));
}

#endif
