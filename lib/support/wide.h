/* Checked 128-bit integers. A result that does not fit is SR_OVERFLOW, and so is any result
 * computed from it: test once, at the end. SR_OVERFLOW must not be compared for order. */
#ifndef SR_SUPPORT_WIDE_H
#define SR_SUPPORT_WIDE_H

#include <stdbool.h>
#include <stdint.h>

__extension__ typedef __int128 sr_int;
__extension__ typedef unsigned __int128 sr_uint;

#define SR_INT_MAX ((sr_int)(~(sr_uint)0 >> 1))
#define SR_INT_MIN (-SR_INT_MAX)
#define SR_OVERFLOW (SR_INT_MIN - 1)

static inline bool sr_fits_64(sr_int a) { return a == (int64_t)a; }
static inline sr_int sr_min(sr_int a, sr_int b) { return a < b ? a : b; }
static inline sr_int sr_max(sr_int a, sr_int b) { return a > b ? a : b; }
/* 2^bits, for bits <= 126. */
static inline sr_int sr_pow2(unsigned bits) { return (sr_int)1 << bits; }
static inline sr_int sr_neg(sr_int a) { return a == SR_OVERFLOW ? a : -a; }
static inline sr_int sr_abs(sr_int a) { return a < 0 ? sr_neg(a) : a; }

static inline sr_int sr_add(sr_int a, sr_int b) {
  sr_int sum;
  if (a == SR_OVERFLOW || b == SR_OVERFLOW) return SR_OVERFLOW;
  return __builtin_add_overflow(a, b, &sum) ? SR_OVERFLOW : sum;
}

static inline sr_int sr_sub(sr_int a, sr_int b) { return sr_add(a, sr_neg(b)); }

static inline sr_int sr_mul(sr_int a, sr_int b) {
  sr_int product;
  if (sr_fits_64(a) && sr_fits_64(b)) return (sr_int)(int64_t)a * (int64_t)b;
  if (a == SR_OVERFLOW || b == SR_OVERFLOW) return SR_OVERFLOW;
  return __builtin_mul_overflow(a, b, &product) ? SR_OVERFLOW : product;
}

/* a / b rounded down, for b != 0. */
static inline sr_int sr_floor_div(sr_int a, sr_int b) {
  if (a == SR_OVERFLOW || b == SR_OVERFLOW) return SR_OVERFLOW;
  if (b == 1 || b == -1) return b * a;
  sr_int quotient = a / b;
  return quotient - (quotient * b != a && (a < 0) != (b < 0));
}

/* a / b rounded up, for b != 0. */
static inline sr_int sr_ceil_div(sr_int a, sr_int b) { return sr_neg(sr_floor_div(sr_neg(a), b)); }

/* The greatest common divisor of two numbers, neither SR_OVERFLOW. gcd(0, 0) is 0. */
static inline sr_int sr_gcd(sr_int a, sr_int b) {
  a = sr_abs(a);
  b = sr_abs(b);
  while (b > 1) {
    sr_int rest = sr_fits_64(a | b) ? (sr_int)((uint64_t)a % (uint64_t)b) : a % b;
    a = b;
    b = rest;
  }
  return b ? 1 : a;
}

/* The number of bits in a >= 0: 0 for 0, 1 for 1, 2 for 2 and 3. */
static inline unsigned sr_bit_length(sr_int a) {
  if (a >> 64) return 128 - (unsigned)__builtin_clzll((uint64_t)(a >> 64));
  return a ? 64 - (unsigned)__builtin_clzll((uint64_t)a) : 0;
}

static inline bool sr_is_pow2(sr_int a) { return a > 0 && !(a & (a - 1)); }

#endif
