// Pixels of one channel, through a loop over channels.
#include "../random.h"

#include <stdio.h>

__attribute__((noinline)) void gather(float *out, const float *in, const int *from, int n,
                                      int channels, int stride) {
  for (int i = 0; i < n; i++)
    for (int c = 0; c < channels; c++) out[i * channels + c] += in[from[i] * stride + c];
}

int main(void) {
  static float in[4000], out[2000];
  static int from[2000];
  volatile int n = 2000, channels = 1, stride = 2;
  for (int i = 0; i < n; i++) from[i] = next() % 2000, in[i] = 1;
  unsigned sum = 0;
  for (int round = 0; round < 500; round++)
    gather(out, in, from, n, channels, stride), sum += (unsigned)out[5];
  printf("%u\n", sum);
}
