// A function whose checks were settled first still answers for its result and its stores.
// RUN: %clang -O2 -Xclang -disable-llvm-passes -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='function(sroa),symrange-ipo' -S %t.ll -o %t.out
// RUN: FileCheck %s < %t.out
// RUN: not grep 'call void @proved' %t.out
#include "../Inputs/outcome.h"

static const unsigned char widths[4] = {1, 2, 4, 8};
static unsigned last;

unsigned width_of(unsigned kind) {
  unsigned width = widths[kind & 3];
  PROVED(width <= 8);
  KEPT(kind != 7); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
  last = width;
  return width;
}

void result(unsigned kind) {
  PROVED(width_of(kind) <= 8);
  KEPT(width_of(kind) < 8); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void stored(void) {
  PROVED(last <= 8);
  KEPT(last < 8); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}
