// Straight-line arithmetic on eight loads: one test of their size would settle every check.
#include "../random.h"

#include <stdio.h>

__attribute__((noinline)) void transform(int *out, const int *v) {
  int a = v[0] + v[7], b = v[1] + v[6], c = v[2] + v[5], d = v[3] + v[4];
  int e = v[0] - v[7], f = v[1] - v[6], g = v[2] - v[5], h = v[3] - v[4];
  out[0] = (a + d + b + c) * 64, out[4] = (a + d - b - c) * 64;
  out[2] = (a - d) * 83 + (b - c) * 36, out[6] = (a - d) * 36 - (b - c) * 83;
  out[1] = e * 89 + f * 75 + g * 50 + h * 18, out[3] = e * 75 - f * 18 - g * 89 - h * 50;
  out[5] = e * 50 - f * 89 + g * 18 + h * 75, out[7] = e * 18 - f * 50 + g * 75 - h * 89;
}

int main(void) {
  static int in[1024 + 8], out[8];
  for (int i = 0; i < 1024 + 8; i++) in[i] = (int)(next() % 511) - 255;
  unsigned sum = 0;
  for (int round = 0; round < 400000; round++)
    transform(out, in + (round & 1023)), sum += (unsigned)out[round & 7];
  printf("%u\n", sum);
}
