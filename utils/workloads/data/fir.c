// A fixed-point filter: 16-bit products summed in 32 bits, 64 taps at a time.
#include "../random.h"

#include <stdio.h>

__attribute__((noinline)) void filter(short *out, const short *in, const short *taps, int count,
                                      int n) {
  for (int i = 0; i < n; i++) {
    int s = 0;
    for (int k = 0; k < count; k++) s += in[i + k] * taps[k];
    out[i] = (short)(s >> 15);
  }
}

int main(void) {
  static short in[2064], taps[64], out[2000];
  volatile int n = 2000, count = 64;
  for (int i = 0; i < 2064; i++)
    in[i] = (short)(next() % 8001) - 4000, taps[i % 64] = next() % 1000;
  unsigned sum = 0;
  for (int round = 0; round < 100; round++)
    filter(out, in, taps, count, n), sum += (unsigned)out[round];
  printf("%u\n", sum);
}
