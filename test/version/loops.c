// Natural loops get a guard that passes on valid input, and fail as before on any other.
// DEFINE: %{flags} =
// DEFINE: %{prepare} = sroa,simplifycfg
// RUN: %both_clang
// RUN: %compare
// RUN: %both_opt
// RUN: %compare
// REDEFINE: %{prepare} = sroa,instcombine<no-verify-fixpoint>,simplifycfg,loop(loop-rotate)
// RUN: %both_opt
// RUN: %compare
// REDEFINE: %{flags} = -DTRAP
// RUN: %both_clang
// RUN: %compare
// REDEFINE: %{flags} = -DRECOVER -g
// RUN: %both_clang
// RUN: %compare
#include "kernel.h"

#define KERNEL(name, ...) \
  long name(int *a, size_t na, int *b, size_t nb, size_t n, size_t k) { long s = 0; __VA_ARGS__ return s; }
#define UP(i, n) for (size_t i = 0; i < (n); i++)

// Lengths, strides and directions.
KERNEL(fast_two_lengths, UP(i, n) A(i) += B(i);)
KERNEL(fast_offset, UP(i, n) A(i + k) = B(i);)
KERNEL(fast_neighbours, for (size_t i = 1; i + 1 < n; i++) A(i) = B(i - 1) + B(i + 1);)
KERNEL(fast_inclusive, for (size_t i = 0; i <= n; i++) A(i) = 1;)
KERNEL(fast_by_three, for (size_t i = 0; i < n; i += 3) A(i + 2) = B(i);)
KERNEL(fast_by_any, if (k > 99) return 0; for (size_t i = 0; i < n; i += k) A(i) = 1;)
KERNEL(fast_scaled, UP(i, n) A(i * k) = B(2 * i + 1);)
KERNEL(fast_down, for (size_t i = n; i-- > 0;) A(i) = B(i);)
KERNEL(fast_down_int, for (int i = (int)n - 1; i >= 0; i -= 2) A(i) = 1;)
KERNEL(fast_mirror, UP(i, n) A(n - 1 - i) = B(i);)
KERNEL(fast_int, for (int i = 0; i < (int)n; i++) A(i + (short)k) = B(i);)
KERNEL(fast_unsigned, for (unsigned i = 0; i < (unsigned)n; i++) A(i + (unsigned)k) = B(2 * i);)
KERNEL(fast_narrow, for (unsigned i = 0; i < n; i++) A(i) = 3;)
KERNEL(fast_narrow_int, for (int i = 0; i < n; i += 2) A(i) = 3;)
KERNEL(fast_unequal, for (size_t i = 0; i != n; i++) A(i) = 2;)
KERNEL(fast_do, size_t i = 0; do A(i) = 1; while (++i < n);)
KERNEL(fast_halves, UP(i, n) A(i / 2) += B(i >> 3);)
KERNEL(fast_window, for (size_t i = 0; i + 4 <= n; i += 4) A(i / 4) = B(i) + B(i + 3);)
KERNEL(fast_ring, if (k > 99) return 0; UP(i, n) A(i % k) += B(i & 7);)
KERNEL(fast_signed_stride, long j = 80; UP(i, n) { A(j) = 1; j -= (long)k; })

// Second counters and pointers.
KERNEL(fast_second, size_t j = k; UP(i, n) { A(j) = B(i); j += 2; })
KERNEL(fast_first_step, size_t x = 0, skip = 0; UP(i, n) { size_t at = x + skip; A(at) = 1; x = at + 1; skip = 2; })
KERNEL(fast_meeting, for (long i = 0, j = (long)n - 1; i < j; i++, j--) A(i) = B(j);)
KERNEL(fast_countdown, size_t j = 0; while (n--) { A(j) = 1; j++; })
KERNEL(coarse_filter, size_t j = 0; UP(i, n) if (B(i) & 1) { A(j) = 1; j++; })
KERNEL(fast_cursor, int *p = a, *end = a + na; UP(i, n) { if (p >= end) FAIL(i); *p++ = 1; })
KERNEL(fast_cursor_room, int *p = a, *end = a + na; UP(i, n) { if (end - p < 2) FAIL(i); p[1] = 1; p += 2; })
KERNEL(fast_cursor_range, for (int *p = b; p != b + n; p++) A(p - b) = *p;)
KERNEL(fast_remaining, size_t left = na; UP(i, n) { if (left < 3) FAIL(i); left -= 3; a[left] = 1; })

// Nests have one guard, outside.
KERNEL(fast_grid, UP(i, n) UP(j, k) A(i * k + j) = B(j);)
KERNEL(fast_grid_int, int w = (short)k; for (int i = 0; i < (int)n; i++) for (int j = 0; j < w; j++) A(i * w + j) = 1;)
KERNEL(fast_transpose, UP(i, n) UP(j, k) A(j * n + i) = B(i * k + j);)
KERNEL(fast_triangle, UP(i, n) UP(j, i) A(j) += B(i);)
KERNEL(fast_convolve, UP(i, n) UP(j, k) A(i) += B(i + j);)
KERNEL(fast_product, UP(i, n) UP(j, k) UP(l, k) A(i * k + j) += B(l * k + j);)
KERNEL(coarse_tiles, for (size_t i = 0; i < n; i += 5) for (size_t j = i; j < (i + 5 < n ? i + 5 : n); j++) A(j) = 1;)
#ifndef TRAP // LLVM then leaves one check for each row, in a form that gets no guard
KERNEL(coarse_upper, UP(i, n) for (size_t j = i + 1; j < n; j++) A(i * n + j) = 1;)
KERNEL(fast_running, size_t at = 0; UP(i, n) UP(j, k + 9) { A(at) = 1; at++; })
#endif

// Overflow checks, invariant checks, conditions and exits.
KERNEL(fast_overflow, for (int i = 0; i < (int)n; i++) { int at; if (__builtin_mul_overflow(i, (int)k, &at)) FAIL(i); if (__builtin_add_overflow(at, 5, &at)) FAIL(i); A(at) = 1; })
KERNEL(fast_invariant, UP(i, n) { observe(i); A(k) += 1; })
KERNEL(fast_previous, UP(i, n) { if (i > 0) s += A(i - 1); observe(s); })
KERNEL(fast_next, UP(i, n) { if (i + 1 < n) s += A(i + 1); observe(s); })
KERNEL(fast_not_last, UP(i, n) { if (i != n - 1) s += A(i + 1); observe(s); })
KERNEL(fast_clamped, UP(i, n) A(i) = B(i + k < n ? i + k : n - 1);)
KERNEL(fast_chosen, UP(i, n) A(i + (k > 2 ? k : n)) = 1;)
KERNEL(fast_cast, UP(i, n) { A((i + k) & 0xffffffff) = 1; observe(i); })
KERNEL(fast_unused, UP(i, n) { A(i) = 1; if (k == 1) B(i) = 2; })
KERNEL(coarse_sometimes, UP(i, n) if (B(i) > 5) A(i) = 0;)
KERNEL(coarse_search, UP(i, n) if (A(i) == 99 - (int)k) return i;)
KERNEL(coarse_two_exits, for (size_t i = 0; i < n && B(i) != 99; i++) A(i) = 1;)
KERNEL(fast_two_limits, for (size_t i = 0; i < n && i < nb; i++) A(i) = b[i];)

// Indices that are bounded by a clamp, a mask or an invariant.
KERNEL(fast_clamped_below, UP(i, n) A(__builtin_elementwise_sub_sat(i, k)) += B(i);)
KERNEL(coarse_aligned, UP(i, n) A(i & ~3UL) += B(i);)
KERNEL(fast_cast_less_one, UP(i, 8 * n) { A((unsigned)(i + k) - 1UL) = 1; observe(i); })
KERNEL(coarse_wrapping, size_t j = 0; if (!k) return 0; UP(i, n) { A(j) += B(i); if (++j == k) j = 0; })
#ifndef RECOVER // these indices come from loads, and that build keeps their checks
KERNEL(coarse_clamped_data, UP(i, n) A(__builtin_elementwise_min((size_t)B(i), i))++;)
KERNEL(coarse_top_bits, UP(i, n) A((unsigned)B(i) >> 29)++;)
#endif

// No test before the loop settles these.
KERNEL(kept_data, UP(i, n) A(b[i]) += 1;)
KERNEL(kept_sentinel, for (size_t i = 0; A(i) != 22; i++) s++;)
KERNEL(kept_data_step, size_t j = 0; UP(i, n) { A(j) = 1; j += b[i]; })
KERNEL(kept_later_steps, size_t x = 0, skip = 0; UP(i, n) { size_t at = x + skip; A(at) = 1; x = at + 1; skip = b[i]; })
KERNEL(kept_shrinking, UP(i, n) { A(i) = 1; na -= na > (size_t)b[i] ? b[i] : 0; })
KERNEL(kept_raised_data, UP(i, n) A(__builtin_elementwise_max((size_t)B(i), i))++;)
KERNEL(kept_wrapping_to_data, size_t j = 0; UP(i, n) { A(j) += B(i); if (++j == k) j = B(i); })
