// Checks on loaded values do not run while the values are small, and fail as before on any others.
// DEFINE: %{checks} = -fno-strict-aliasing -fsanitize=signed-integer-overflow,unsigned-integer-overflow,shift,implicit-integer-truncation
// DEFINE: %{flags} = %{checks} -fsanitize-trap=all -DTRAP
// RUN: %both_clang
// RUN: %compare
// REDEFINE: %{flags} = %{checks} -fsanitize-recover=all -fno-sanitize-link-runtime -DRECOVER -g
// RUN: %both_clang
// RUN: %compare %S/../version/Inputs/handlers.c
#include "kernel.h"

#define KERNEL(name, ...) \
  long name(int *a, size_t na, int *b, size_t nb, size_t n, size_t k) { int s = (int)k; __VA_ARGS__ return s; }
#define UP(i, n) for (size_t i = 0; i < (n); i++)
#define U(array) ((unsigned *)(array))

// Reductions, which are scanned in passing.
KERNEL(fast_sum, UP(i, n) s += a[i];)
KERNEL(fast_difference, for (int i = 0; i < (int)n; i++) s -= a[i];)
KERNEL(fast_sum_down, for (long i = (long)n - 1; i >= 0; i--) s += a[i];)
KERNEL(fast_cursor, for (int *p = a; p != a + n; p++) s += *p;)
KERNEL(fast_pairs, UP(i, n / 2) s += a[2 * i] - a[2 * i + 1];)
KERNEL(fast_unsigned_sum, unsigned u = (unsigned)k; UP(i, n) u += U(a)[i]; s = (int)u;)
KERNEL(fast_dot, UP(i, n) s += a[i] * b[i];)
KERNEL(fast_maximum, UP(i, n) { int d = a[i] - b[i]; if (d > s) s = d; })
KERNEL(fast_minimum, UP(i, n) { int d = a[i] * 3; s = d < s ? d : s; })
KERNEL(fast_lengths_too, UP(i, n) s += A(i) * B(i);)

// Loops with effects, which are scanned first.
KERNEL(fast_positive_sum, UP(i, n) if (a[i] > 0) s += a[i];)
KERNEL(fast_in_place, UP(i, n) a[i] = a[i] * s + 1;)
KERNEL(fast_may_overlap, UP(i, n) a[i] = b[i] * 3 + 1;)
KERNEL(fast_may_overlap_down, for (long i = (long)n - 1; i >= 0; i--) a[i] = b[i] * 3 + 1;)
KERNEL(fast_mix, UP(i, n) a[i] = (a[i] + b[i] * s) >> 1;)
KERNEL(fast_behind, UP(i, n - (n > 0)) a[i] = a[i + 1] * 3;)
KERNEL(fast_negate, UP(i, n) a[i] = -b[i];)
KERNEL(fast_unsigned_product, UP(i, n) U(a)[i] *= U(b)[i];)
KERNEL(fast_unsigned_difference, UP(i, n) U(a)[i] -= U(b)[i];)
KERNEL(fast_below_top, unsigned u = 0, top = (unsigned)k | 64; UP(i, n) u ^= top - U(a)[i]; s = (int)u;)
KERNEL(fast_shifted, UP(i, n) a[i] = b[i] << 4;)
KERNEL(fast_shift_amounts, UP(i, n) U(a)[i] >>= b[i];)
KERNEL(fast_truncate, UP(i, n) ((short *)a)[i] = b[i];)

// Nests that read each value many times, and are scanned once.
#define COUNT ((long)(k & 15) + 9)
#define TAPS(j) for (long j = 0; j < COUNT; j++)
#define WINDOWS(i) for (long i = 0; i + COUNT <= (long)n; i++)
KERNEL(coarse_filter, WINDOWS(i) { int t = 0; TAPS(j) t += a[i + j] * b[j]; s ^= t; })
KERNEL(coarse_filter_stores, WINDOWS(i) { int t = 0; TAPS(j) t += b[i + j]; a[i] = t; })
KERNEL(coarse_convolve, WINDOWS(i) { int t = 0; TAPS(j) t += a[i + COUNT - 1 - j] * b[j]; s ^= t; })
KERNEL(coarse_filter_down, for (size_t i = n; i >= COUNT; i--) { int t = 0; TAPS(j) t += a[i - 1 - j]; s ^= t; })
KERNEL(roomy_filter_positive, WINDOWS(i) { int t = 0; TAPS(j) if (a[i + j] > 0) t += a[i + j]; s ^= t; })

// Near misses: no bound on what is scanned would settle the check.
KERNEL(kept_ahead, UP(i, n - (n > 0)) a[i + 1] = a[i] + b[i];)
KERNEL(kept_filter_feeds_back, WINDOWS(i) TAPS(j) if (j) a[i + j] += a[i + j - 1] - 5;)
KERNEL(kept_product, UP(i, n) s = s * (a[i] - 4) + b[i];)
KERNEL(kept_unsigned_difference, UP(i, n) U(a)[i] = U(a)[i] / 2 * 2 - U(b)[i];)
// Nor may a value be read that the loop might not read, or whose next read may differ.
KERNEL(kept_conditional_load, UP(i, n) if (b[i] & 1) s += a[i];)
KERNEL(kept_search, UP(i, n) { if (a[i] == 77) break; s += a[i]; })
KERNEL(kept_call, UP(i, n) { s += a[i]; observe(s); })
KERNEL(kept_volatile, UP(i, n) s += ((volatile int *)a)[i];)
KERNEL(kept_atomic, UP(i, n) s += __atomic_load_n(a + i, __ATOMIC_RELAXED);)

// Straight-line arithmetic. Products of five leave too few bits for a speculative guard.
#define STEP(name, ...) \
  __attribute__((noinline)) static void step_of_##name(int *restrict out, const int *v) { __VA_ARGS__ } \
  KERNEL(name, int out[4]; for (size_t i = 0; i + 4 <= n; i += 4) { step_of_##name(out, a + i); UP(j, 4) observe(out[j]); })
#ifdef TRAP
STEP(fast_butterfly, int p = v[0] + v[3], q = v[1] + v[2], r = v[0] - v[3], t = v[1] - v[2];
     out[0] = (p + q) * 64; out[2] = (p - q) * 64; out[1] = r * 83 + t * 36; out[3] = r * 36 - t * 83;
     out[0] += p * 5 - q * 7; out[1] += r * 9 - t * 11;)
#endif
STEP(kept_powers, int p = v[0] * v[1] * v[2] * v[3] * v[0]; out[0] = p * v[1]; out[1] = p * v[2]; out[2] = p * v[3]; out[3] = p * v[0];)
