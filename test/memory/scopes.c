// An inlined call's restrict parameters are apart during that call, not from one call to the next.
// RUN: %clang -O2 -Xclang -disable-llvm-passes -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='function(sroa),always-inline,function(symrange)' -S %t.ll -o %t.out
// RUN: FileCheck %s < %t.out
// RUN: not grep 'call void @proved' %t.out
#include "../Inputs/outcome.h"

__attribute__((always_inline)) static void step(unsigned *restrict a, unsigned *restrict b,
                                                int reads) {
  if (reads)
    KEPT(*a < 10); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
  else
    *b = 100;
}

void scope_in_loop(unsigned *a, unsigned *b, int n) {
  *a = 1;
  for (int i = 0; i < n; i++) step(a, b, i & 1);
}

__attribute__((always_inline)) static void fill(unsigned *restrict a, unsigned *restrict b, int n) {
  *a = 1;
  for (int i = 0; i < n; i++) b[i] = 100;
  PROVED(*a < 10);
}

void loop_in_scope(unsigned *a, unsigned *b, int n) { fill(a, b, n); }
