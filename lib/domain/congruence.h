/* Congruences modulo a power of two: what is known of a value's lowest bits. They are the same in
 * both readings, and survive wrapping. */
#ifndef SR_DOMAIN_CONGRUENCE_H
#define SR_DOMAIN_CONGRUENCE_H

#include "domain/interval.h"

enum { SR_RESIDUE_BITS = 32 }; /* the size of a residue */

/* The numbers that are `residue` modulo 2^bits. */
typedef struct {
  uint32_t residue, bits;
} sr_congruence;

#define SR_ANY_RESIDUE ((sr_congruence){0, 0})

static inline unsigned sr_fewer(unsigned a, unsigned b) { return a < b ? a : b; }

/* The mask of the lowest `bits` <= SR_RESIDUE_BITS bits. */
static inline uint32_t sr_low_mask(unsigned bits) { return (uint32_t)(((uint64_t)1 << bits) - 1); }

/* The number of trailing zeros: SR_RESIDUE_BITS for zero. */
static inline unsigned sr_low_zeros(uint32_t bits) {
  return (unsigned)__builtin_ctzll(bits | (uint64_t)1 << SR_RESIDUE_BITS);
}

static inline sr_congruence sr_congruent_to(uint32_t value, unsigned bits) {
  bits = sr_fewer(bits, SR_RESIDUE_BITS);
  return (sr_congruence){value & sr_low_mask(bits), bits};
}

static inline sr_congruence sr_congruence_of(const sr_interval *a) {
  return (sr_congruence){a->residue, a->low_bits};
}

/* How many trailing zeros every member has. */
static inline unsigned sr_congruence_zeros(sr_congruence a) {
  return sr_fewer(sr_low_zeros(a.residue), a.bits);
}

static inline bool sr_congruences_overlap(sr_congruence a, sr_congruence b) {
  return !((a.residue ^ b.residue) & sr_low_mask(sr_fewer(a.bits, b.bits)));
}

static inline sr_congruence sr_congruence_join(sr_congruence a, sr_congruence b) {
  unsigned agreeing = sr_low_zeros(a.residue ^ b.residue);
  return sr_congruent_to(a.residue, sr_fewer(agreeing, sr_fewer(a.bits, b.bits)));
}

/* (r + 2^j x)(s + 2^k y) = rs + 2^k y (r + 2^j x) + 2^j x s. */
static inline sr_congruence sr_congruence_product(sr_congruence a, sr_congruence b) {
  unsigned bits = sr_fewer(sr_congruence_zeros(a) + b.bits, sr_congruence_zeros(b) + a.bits);
  return sr_congruent_to(a.residue * b.residue, bits);
}

/* The q with q * d = n. If d = 2^k * odd, then q = (n / 2^k) * odd^-1, with k bits lost. */
static inline sr_congruence sr_congruence_quotient(sr_congruence n, sr_congruence d) {
  unsigned zeros = sr_congruence_zeros(d), bits = sr_fewer(n.bits, d.bits);
  if (zeros >= bits) return SR_ANY_RESIDUE;
  /* An odd number is its own inverse in three bits, and each Newton step doubles that. */
  uint32_t odd = d.residue >> zeros, inverse = odd;
  while (odd * inverse != 1) inverse *= 2 - odd * inverse;
  return sr_congruent_to((n.residue >> zeros) * inverse, bits - zeros);
}

#endif
