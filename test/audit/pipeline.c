// The option needs no link flag, leaves a real check to fail as before, and names the source line.
// RUN: env SYMRANGE_OPTIONS=audit %clang -O2 -g -fpass-plugin=%plugin %s -o %t
// RUN: %t 2>&1 | FileCheck %s --check-prefix=PASSES
// RUN: not --crash %t fails 2>&1 | not grep audit
// RUN: not --crash %t breaks promise 2>&1 | FileCheck %s
// PASSES: 45

// A function is audited once.
// RUN: %clang -O1 -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes=symrange-audit -S %t.ll -o %t.once
// RUN: %opt -passes='symrange<audit>,symrange-audit' -S %t.ll | diff - %t.once
#include <stdio.h>

__attribute__((noinline)) int sum(const int *a, unsigned length, unsigned count) {
  int total = 0;
  for (unsigned i = 0, j = count; i < count; i++, j--) {
    if (j > count || i >= length) __builtin_trap();
    total += a[i];
  }
  return total;
}

// Signed overflow is undefined, so the analysis may take it not to happen.
__attribute__((noinline)) int thrice(int x, int *out) {
  if (x < 0) return 0;
  int y = x * 3;
  // CHECK: pipeline.c:[[@LINE+1]]:{{[0-9]+}}: symrange: audit failed in thrice: expected y in {{.*}}; found y = -
  if (y != 300) *out = y;
  if (*out == 7) __builtin_trap();
  return y;
}

int main(int argc, char **argv) {
  static const int a[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
  int out = 0;
  (void)argv;
  if (argc == 3) return thrice(argc << 28, &out);
  printf("%d\n", sum(a, 10, 9 + (unsigned)argc));
  return 0;
}
