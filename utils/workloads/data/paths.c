// All shortest paths: a checked sum of two loads feeds a minimum.
#include "../random.h"

#include <stdio.h>

__attribute__((noinline)) void relax(int n, int d[n][n]) {
  for (int k = 0; k < n; k++)
    for (int i = 0; i < n; i++) {
      int via = d[i][k];
      for (int j = 0; j < n; j++) d[i][j] = via + d[k][j] < d[i][j] ? via + d[k][j] : d[i][j];
    }
}

int main(void) {
  static int d[200][200];
  volatile int n = 200;
  for (int i = 0; i < 200 * 200; i++) d[i / 200][i % 200] = next() % 1000;
  unsigned sum = 0;
  for (int round = 0; round < 2; round++) relax(n, d), sum += (unsigned)d[3][round];
  printf("%u\n", sum);
}
