/* Seeded random numbers. C leaves the order of a call's arguments open, so draw at most once in
 * an argument list: a seed must mean the same under every compiler. */
#ifndef FZ_RANDOM_H
#define FZ_RANDOM_H

#include "support/vector.h"

#include <stdbool.h>

typedef struct {
  uint64_t state;
} fz_random;

/* Folds `item` into `hash`. For a fixed hash, different items give different results. */
static inline uint64_t fz_mix(uint64_t hash, uint64_t item) {
  uint64_t bits = (hash + 0x9e3779b97f4a7c15U) ^ item;
  bits = (bits ^ bits >> 31) * 0xd6e8feb86659fd93U;
  bits = (bits ^ bits >> 29) * 0xd6e8feb86659fd93U;
  return bits ^ bits >> 32;
}

static inline uint64_t fz_bits(fz_random *random) { return fz_mix(random->state++, 0); }

static inline unsigned fz_below(fz_random *random, size_t bound) {
  return (unsigned)((fz_bits(random) >> 32) * bound >> 32);
}

static inline int fz_between(fz_random *random, int low, int high) {
  return low + (int)fz_below(random, (size_t)high - (size_t)low + 1);
}

static inline bool fz_chance(fz_random *random, unsigned percent) {
  return fz_below(random, 100) < percent;
}

#define FZ_ONE_OF(random, array) ((array)[fz_below(random, SR_COUNT(array))])

#endif
