// How many items of a long queue fit a budget: two or three. Looking a block ahead is wasted.
#include "../random.h"

#include <stdio.h>

__attribute__((noinline)) int fitting(const int *sizes, int n, int budget) {
  int used = 0;
  for (int i = 0; i < n; i++) {
    used += sizes[i];
    if (used > budget) return i;
  }
  return n;
}

int main(void) {
  static int sizes[4000];
  volatile int n = 4000, budget = 1500;
  for (int i = 0; i < n; i++) sizes[i] = 200 + (int)(next() % 1000);
  unsigned packets = 0;
  for (int round = 0; round < 300; round++)
    for (int at = 0; at < n; packets++) at += fitting(sizes + at, n - at, budget);
  printf("%u\n", packets);
}
