// Checks of -fsanitize=pointer-overflow.
// RUN: %emit_c -fsanitize=pointer-overflow -fsanitize-trap=all | %judge
#include "../cases/check.h"

void use(void *);

void local_cursor(uint64_t bits) {
  char buf[64], *p = buf;
  for (size_t i = 0; i < 64; i++) if (bits >> i & 1) *p++ = i;
  use(buf);
}

int inside_checked_end(const int *a, unsigned n) {
  if (!a || (uintptr_t)a > UINTPTR_MAX - 4ull * n) return 0;
  int s = 0;
  for (unsigned i = 0; i < n; i++) s ^= a[i];
  return s;
}
