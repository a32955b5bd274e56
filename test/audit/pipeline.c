// The option needs no link flag, and leaves a real check to fail as before.
// RUN: env SYMRANGE_OPTIONS=audit %clang -O2 -g -fpass-plugin=%plugin %s -o %t
// RUN: %t 2>&1 | FileCheck %s --check-prefix=PASSES
// RUN: not --crash %t fails 2>&1 | not grep audit
// PASSES: 45

// A function is audited once.
// RUN: %clang -O1 -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes=symrange-audit -S %t.ll -o %t.once
// RUN: %opt -passes='symrange<audit>,symrange-audit' -S %t.ll | diff - %t.once

// An alarm names the source line. It is raised here by changing the code after it was audited.
// RUN: %clang -O1 -g -S -emit-llvm %s -o - | %opt -passes=symrange-audit -S \
// RUN:   | sed 's/= and i32 %%0, 7/= or i32 %%0, 8/' | not --crash lli 2>&1 | FileCheck %s
#include <stdio.h>

__attribute__((noinline)) int sum(const int *a, unsigned length, unsigned count) {
  int total = 0;
  for (unsigned i = 0, j = count; i < count; i++, j--) {
    if (j > count || i >= length) __builtin_trap();
    total += a[i];
  }
  return total;
}

__attribute__((noinline)) int mask(int x) {
  // CHECK: pipeline.c:[[@LINE+1]]:15: symrange: audit failed in mask: expected low in [0 : 7];
  int low = x & 7;
  return low;
}

int main(int argc, char **argv) {
  static const int a[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
  (void)argv;
  printf("%d\n", sum(a, 10, 9 + (unsigned)mask(argc)));
  return 0;
}
