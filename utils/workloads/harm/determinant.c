// A 4 by 4 integer determinant.
#include "../random.h"

#include <stdio.h>

__attribute__((noinline)) long determinant(const long *m) {
  long a = m[0] * m[5] - m[1] * m[4], b = m[0] * m[6] - m[2] * m[4], c = m[0] * m[7] - m[3] * m[4];
  long d = m[1] * m[6] - m[2] * m[5], e = m[1] * m[7] - m[3] * m[5], f = m[2] * m[7] - m[3] * m[6];
  return a * (m[10] * m[15] - m[11] * m[14]) - b * (m[9] * m[15] - m[11] * m[13]) +
         c * (m[9] * m[14] - m[10] * m[13]) + d * (m[8] * m[15] - m[11] * m[12]) -
         e * (m[8] * m[14] - m[10] * m[12]) + f * (m[8] * m[13] - m[9] * m[12]);
}

int main(void) {
  static long in[1024 + 16];
  for (int i = 0; i < 1024 + 16; i++) in[i] = (long)(next() % 2001) - 1000;
  unsigned sum = 0;
  for (int round = 0; round < 400000; round++) sum += (unsigned)determinant(in + (round & 1023));
  printf("%u\n", sum);
}
