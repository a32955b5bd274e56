// Values near the limit of their type that never overflow: a bet on small values loses.
#include "../random.h"

#include <stdio.h>

__attribute__((noinline)) int balance(const int *a, int n) {
  int s = 0;
  for (int i = 0; i < n; i++) s += a[i];
  return s;
}

int main(void) {
  static int a[200];
  volatile int n = 200;
  for (int i = 0; i < n; i += 2) a[i] = 2000000000 + next() % 99, a[i + 1] = -2000000000;
  unsigned sum = 0;
  for (int round = 0; round < 30000; round++) sum += (unsigned)balance(a, n);
  printf("%u\n", sum);
}
