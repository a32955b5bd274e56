// Differences of times since 1970: each value is large, each result is small, and series are short.
#include "../random.h"

#include <stdio.h>

__attribute__((noinline)) void durations(int *restrict out, const int *starts, const int *ends,
                                         int n) {
  for (int i = 0; i < n; i++) out[i] = (ends[i] - starts[i]) * 1000;
}

// The same in straight-line code: the spread of the gaps between five events.
__attribute__((noinline)) int jitter(const int *t) {
  const int a = t[1] - t[0], b = t[2] - t[1], c = t[3] - t[2], d = t[4] - t[3];
  const int mean = (a + b + c + d) / 4;
  return (a - mean) * (a - mean) + (b - mean) * (b - mean) + (c - mean) * (c - mean) +
         (d - mean) * (d - mean);
}

int main(void) {
  static int starts[1100], ends[1100], out[48];
  volatile int n = 48;
  for (int i = 0; i < 1100; i++) {
    starts[i] = 1700000000 + i * 60 + (int)(next() % 20);
    ends[i] = starts[i] + (int)(next() % 3600);
  }
  unsigned sum = 0;
  for (int round = 0; round < 40000; round++) {
    const int at = round & 1023;
    durations(out, starts + at, ends + at, n);
    sum += (unsigned)out[7] + (unsigned)jitter(starts + at) + (unsigned)jitter(ends + at);
  }
  printf("%u\n", sum);
}
