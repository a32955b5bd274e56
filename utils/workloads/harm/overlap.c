// Undoing a delta filter in place: each store changes a value that is loaded two trips later.
#include "../random.h"

#include <stdio.h>
#include <string.h>

__attribute__((noinline)) void add_rows(int *out, const int *previous, int n) {
  for (int i = 0; i < n; i++) out[i] += previous[i];
}

int main(void) {
  static int deltas[96], samples[96];
  volatile int n = 96, channels = 2;
  for (int i = 0; i < n; i++) deltas[i] = (int)(next() % 201) - 100;
  unsigned sum = 0;
  for (int round = 0; round < 40000; round++) {
    memcpy(samples, deltas, sizeof samples);
    add_rows(samples + channels, samples, n - channels);
    sum += (unsigned)samples[round % 96];
  }
  printf("%u\n", sum);
}
