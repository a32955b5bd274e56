// An element-wise multiply and add, in place.
#include "../random.h"

#include <stdio.h>

__attribute__((noinline)) void mix(int *out, const int *in, int gain, int n) {
  for (int i = 0; i < n; i++) out[i] = (out[i] + in[i] * gain) >> 4;
}

int main(void) {
  static int a[4000], b[4000];
  volatile int n = 4000, gain = 11;
  for (int i = 0; i < n; i++) a[i] = (int)(next() % 60001) - 30000;
  unsigned sum = 0;
  for (int round = 0; round < 2000; round++) mix(b, a, gain, n), sum += (unsigned)b[round];
  printf("%u\n", sum);
}
