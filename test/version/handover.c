// A fast copy runs while that is safe, and the original goes on from whichever iteration that was.
// DEFINE: %{flags} =
// RUN: %both_clang
// RUN: %compare -DSWEEP=200
// REDEFINE: %{flags} = -DTRAP
// RUN: %both_clang
// RUN: %compare -DSWEEP=200
// REDEFINE: %{flags} = -DRECOVER -g
// RUN: %both_clang
// RUN: %compare -DSWEEP=200
// RUN: %clang -O2 -fpass-plugin=%plugin -Rpass=symrange -I %S/Inputs -DINFEASIBLE -S %s -o /dev/null 2>&1 | \
// RUN:   FileCheck %s --implicit-check-not='loop versioned'
#include "kernel.h"

#define KERNEL(name, ...) \
  long name(int *a, size_t na, int *b, size_t nb, size_t n, size_t k) { long s = 0; __VA_ARGS__ return s; }
#define UP(i, n) for (size_t i = 0; i < (n); i++)

#ifdef INFEASIBLE
// A window that is one too wide for its last place gets no guard.
KERNEL(infeasible, UP(i, na) s += A(i + 1);)
// CHECK: handover.c:[[@LINE+1]]:{{.*}} loop versioned
KERNEL(hopeful, UP(i, na) s += B(i + 1);)
#else

// Searches, whose bound may exceed the array. The driver's values are below 23.
#define MARK(at) if ((at) < 300) a[at] = 99;
KERNEL(coarse_search, MARK(8 * n) size_t i = 0; while (i < 5000 && A(i) != 99) i++; s = i;)
KERNEL(coarse_search_stores, MARK(8 * n) UP(i, 5000) { if (A(i) == 99) break; B(i) = ++s; })
KERNEL(coarse_search_narrow, MARK(8 * n) for (unsigned i = (unsigned)k; i != 5000; i++) { if (A(i) == 99) break; s += B(i); })
KERNEL(coarse_search_to_bound, UP(i, 8 * n) { if (A(i) == 99) return -1; s += a[i]; })
KERNEL(kept_search_by_data, MARK(8 * n) for (size_t i = 0; i < 8 * n && A(i) != 99; i += a[i] + 1) s += i;)

// Rare calls, after which the length is tested again.
size_t length;
__attribute__((weak)) void resize(size_t to) { length = to; observe((long)to); }
#define V(index) (*(BELOW(index, length), &a[index]))
#define RARELY(condition) if (__builtin_expect(condition, 0))
#define LATE (k + 60)
KERNEL(coarse_call_keeps, length = na; UP(i, 8 * n) { s += V(i); RARELY(i == LATE) resize(length); })
KERNEL(coarse_call_shrinks, length = 1000; UP(i, 8 * n) { s += V(i); RARELY(i == LATE) resize(na); })
KERNEL(coarse_call_shrinks_first, length = 1000; UP(i, 8 * n) { RARELY(i == LATE) resize(na); s += V(i); })
KERNEL(coarse_call_between, length = 1000; UP(i, 8 * n) { s += V(i); RARELY(i == LATE) resize(na); s ^= V(i + 1); })
KERNEL(coarse_call_grows, length = 64; UP(i, 8 * n) { s += V(i); RARELY(i == LATE) resize(na); })
KERNEL(coarse_call_skips, length = na; UP(i, 8 * n) { s += V(i) * V(i + 1) - V(i + 2); RARELY(i == LATE) { resize(length); i += 5; } })
KERNEL(coarse_two_calls, length = 1000; UP(i, 8 * n) { RARELY(i == LATE) resize(na); s += V(i); RARELY(i == 2 * LATE) resize(na - 1); })
// A local copy of the length, which is read again after a call.
KERNEL(coarse_cached_length, length = na; size_t own = 1000; UP(i, 8 * n) { BELOW(i, own); s += a[i]; RARELY(i == LATE) { resize(na); own = length; } s ^= b[0]; RARELY(i == 2 * LATE) { resize(na - 1); own = length; } })
KERNEL(kept_cached_length, length = na; size_t own = 1000; UP(i, 8 * n) { BELOW(i, own); s += a[i]; own -= a[i] & 7; RARELY(i == LATE) { resize(na); own = length; } })
// The address of the length, which a call may replace.
size_t other_length, *chosen;
__attribute__((weak)) void choose(size_t to) { other_length = to; chosen = &other_length; }
KERNEL(coarse_cached_address, length = 1000; chosen = &length; observe(0); size_t *own = chosen; UP(i, 8 * n) { BELOW(i, *own); s += a[i]; RARELY(i == LATE) { choose(na); own = chosen; } })
KERNEL(kept_call_at_once, length = 1000; UP(i, 8 * n) { s += V(i); RARELY(i % 2 == k % 2) resize(na); })
KERNEL(kept_call_always, length = 1000; UP(i, 8 * n) { s += V(i); resize(i < LATE ? 1000 : na); })

// A loop too short to pay for its guard runs as it was.
__attribute__((weak)) KERNEL(scale, UP(i, n) A(i + k) += B(i) * B(2 * i + k);)
KERNEL(fast_long, s = scale(a, na, b, nb, 8 * n, k);)
KERNEL(kept_short, UP(i, n) s += scale(a, na, b, nb, 1, k);)
#endif
