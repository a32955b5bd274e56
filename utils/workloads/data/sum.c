// A sum of loaded values: each partial sum is checked for overflow.
#include "../random.h"

#include <stdio.h>

__attribute__((noinline)) int total(const int *a, int n) {
  int s = 0;
  for (int i = 0; i < n; i++) s += a[i];
  return s;
}

int main(void) {
  static int a[4000];
  volatile int n = 4000;
  for (int i = 0; i < n; i++) a[i] = (int)(next() % 2001) - 1000;
  unsigned sum = 0;
  for (int round = 0; round < 3000; round++) sum += (unsigned)total(a, n);
  printf("%u\n", sum);
}
