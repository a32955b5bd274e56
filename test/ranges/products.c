// A factor that was tested against a quotient bounds the product, and all that is made from it.
// RUN: %clang -O2 -Xclang -disable-llvm-passes -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='sroa,symrange' -S %t.ll -o %t.out
// RUN: FileCheck %s < %t.out
// RUN: not grep 'call void @proved' %t.out
// RUN: %opt -passes='sroa,print<symrange>' -disable-output %t.ll 2> %t.ranges
// RUN: FileCheck %s --check-prefix=RANGE < %t.ranges
#include "../Inputs/outcome.h"

int more(void);

// RANGE: [0 : 400000000]
void cursor(unsigned width, unsigned height) {
  if (!width || height >= 400000000 / width) return;
  unsigned size = width * height * 5 + 22;
  for (unsigned at = 0; more(); at++) {
    PROVED(at <= 2000000022);
    if (at >= size) return;
  }
}

// RANGE: [0 : 1000]
void both_natural(int a, int b) {
  if (a < 0 || b <= 0 || a > 1000 / b) return;
  PROVED(a * b <= 1000);
  KEPT(a * b < 1000); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void wrong_side(unsigned a, unsigned b) {
  if (a <= 1000 / b) return;
  KEPT(a * b <= 1000); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void other_divisor(unsigned a, unsigned b, unsigned c) {
  if (a > 1000 / c) return;
  KEPT(a * b <= 1000); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void either_test(unsigned a, unsigned b, unsigned c) {
  if ((a > 1000 / b) & (c > 0)) return;
  KEPT(a * b <= 1000); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void negative_factor(int a, unsigned b) {
  if (a > (int)(1000 / b)) return;
  KEPT((unsigned)a * b <= 1000); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void negative_divisor(unsigned a, int b) {
  if (a > 5000 || a > (unsigned)(1000 / b)) return;
  KEPT(a * (unsigned)b <= 1000); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void negative_dividend(unsigned a, int b) {
  if (b <= 0 || a > 0x7fffffff || a > (unsigned)(-1000 / b)) return;
  KEPT(a * (unsigned)b <= -1000U); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}
