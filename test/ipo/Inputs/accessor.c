#include <stddef.h>

size_t element(const size_t *a, size_t n, size_t i);

__attribute__((noinline)) size_t element(const size_t *a, size_t n, size_t i) {
  if (i >= n) __builtin_trap();
  return a[i];
}
