// A load from a constant has the range of the entries that its index can reach.
// RUN: %clang -O2 -Xclang -disable-llvm-passes -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='sroa,symrange' -S %t.ll -o %t.out
// RUN: FileCheck %s < %t.out
// RUN: not grep 'call void @proved' %t.out
#include "../Inputs/outcome.h"

static const int steps[8] = {1, 2, 3, 4, 100, 200, 300, 400};
static const struct {
  int base, bits, other;
} codes[3] = {{900, 1, -5}, {800, 7, -6}, {700, 13, -7}};
static const unsigned char moves[3][2] = {{1, 2}, {0, 1}, {2, 0}};
__attribute__((weak)) const int replaceable[2] = {1, 2};

void narrowed(unsigned i) {
  if (i < 4) PROVED(steps[i] <= 4);
  if (i < 5) KEPT(steps[i] <= 4); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void one_field(unsigned i) {
  PROVED(codes[i].bits > 0);
  PROVED(codes[i].bits < 14);
  KEPT(codes[i].bits < 13); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void machine(const unsigned char *input, size_t n) {
  unsigned state = 0;
  for (size_t i = 0; i < n; i++) state = moves[state][input[i] & 1];
  PROVED(state < 3);
  KEPT(state < 2); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void other_width(unsigned i) {
  KEPT(((const unsigned char *)steps)[i & 31] > 0); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void weak(unsigned i) {
  KEPT(replaceable[i & 1] < 3); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}
