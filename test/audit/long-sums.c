// A bound of sixteen terms, with the value that it bounds, is more than a polynomial holds.
// RUN: env SYMRANGE_OPTIONS=audit %clang -O2 -fsanitize=array-bounds,signed-integer-overflow \
// RUN:   -fsanitize-trap=all -fpass-plugin=%plugin %s -o %t
// RUN: %t | FileCheck %s

// CHECK: 0
#include <stdio.h>
#define SUM4(p, i) ((p[i] + p[i + 1]) + (p[i + 2] + p[i + 3]))
int table[17];
__attribute__((noinline)) void show(const int *p) {
  int sum = (SUM4(p, 0) + SUM4(p, 4)) + (SUM4(p, 8) + SUM4(p, 12));
  if (sum > 0) printf("%d\n", table[sum]);
}
int values[16] = {1, 0, 2, 0, 0, 1};
int main(void) { show(values); }
