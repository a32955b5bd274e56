// Recursion is solved to a fixed point.
// RUN: %clang -O2 -Xclang -disable-llvm-passes -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='function(sroa),symrange-ipo' -S %t.ll -o %t.out
// RUN: FileCheck %s < %t.out
// RUN: not grep 'call void @proved' %t.out
#include "../Inputs/outcome.h"

static void probe(unsigned depth) {
  PROVED(depth <= 12);
  KEPT(depth < 12); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

static void descend(unsigned depth) {
  probe(depth);
  if (depth != 12) descend(depth + 1);
}

static void overshoot(unsigned depth) {
  KEPT(depth <= 13); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
  if (depth != 13) overshoot(depth + 2);
}

static void halve(size_t n, size_t lo, size_t hi) {
  PROVED(lo < n);
  KEPT(hi < n); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
  if (hi - lo == 1) return;
  halve(n, lo, lo + (hi - lo) / 2);
  halve(n, lo + (hi - lo) / 2, hi);
}

static size_t list(const char *s, size_t n, size_t pos);

static size_t item(const char *s, size_t n, size_t pos) {
  PROVED(pos < n);
  return s[pos] ? list(s, n, pos + 1) : pos + 1;
}

static size_t list(const char *s, size_t n, size_t pos) {
  while (pos != n) {
    if (s[pos] == ')') return pos + 1;
    pos = item(s, n, pos);
  }
  return pos;
}

void start(const char *s, size_t n) {
  descend(0);
  overshoot(0);
  if (n) halve(n, 0, n);
  size_t end = list(s, n, 0);
  PROVED(end <= n);
  KEPT(end < n); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}
