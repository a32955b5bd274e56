// Recoverable handlers report the same things in the same order, and trapping ones stop alike.
// DEFINE: %{checks} = -fsanitize=array-bounds,signed-integer-overflow,shift-exponent
// DEFINE: %{flags} = %{checks}
// RUN: %both_clang
// RUN: %compare %S/Inputs/handlers.c
// REDEFINE: %{flags} = %{checks} -fsanitize-trap=all
// RUN: %both_clang
// RUN: %compare
#include "kernel.h"

// The bound is the declared one. The memory behind it is longer.
#define KERNEL(name, ...) \
  long name(int *a, size_t na, int *b, size_t nb, size_t count, size_t step) { \
    int (*x)[na + 1] = (void *)a, n = (int)count, k = (int)step, far = step > 9 ? 9 : k; \
    long s = 0; __VA_ARGS__ return s; }
#define UP(i, n) for (int i = 0; i < (n); i++)

KERNEL(fast_index, UP(i, n) { (*x)[i + far] = i; observe(i); })
KERNEL(fast_down, for (int i = n; i >= 0; i--) { (*x)[i] = i; observe(i); })
KERNEL(fast_grid, UP(i, n) UP(j, far) observe((*x)[i * far + j]);)
KERNEL(fast_overflow, UP(i, n) observe(i * k + 7);)
KERNEL(fast_second_counter, int at = 5; UP(i, n) { observe(at); at += k; })
KERNEL(fast_shift, UP(i, n) observe(1UL << (i + far));)
KERNEL(kept_sum, int sum = k; UP(i, n) { sum += b[i]; observe(sum); })
