// A result is known in terms of the arguments, for each calling context.
// RUN: %clang -O2 -Xclang -disable-llvm-passes -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='function(sroa),symrange-ipo' -S %t.ll -o %t.out
// RUN: FileCheck %s < %t.out
// RUN: not grep 'call void @proved' %t.out
#include "../Inputs/outcome.h"

int clamp(int v, int lo, int hi) {
  if (v < lo) return lo;
  return v > hi ? hi : v;
}

void contexts(int v, int a, int b) {
  KEPT(clamp(v, a, b) <= b); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
  if (a <= b) PROVED(clamp(v, a, b) <= b);
}

static size_t find(const char *s, size_t n) {
  for (size_t i = 0; i < n; i++)
    if (!s[i]) return i;
  return (size_t)-1;
}

void sentinel(const char *s, size_t n) {
  size_t k = find(s, n);
  if (k != (size_t)-1) PROVED(k < n);
  KEPT(k < n); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

static size_t below(size_t n) { return n ? n - 1 : 0; }

// What is known of a result says nothing before the call has returned.
void before_call(size_t n) {
  KEPT(n > 0); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
  PROVED(below(n) < n);
}

__attribute__((weak)) int replaceable(void) { return 1; }
static int one(void) { return 1; }
static int two(void) { return 2; }
static int (*const table[2])(void) = {one, two};

void targets(unsigned k, int (*any)(void)) {
  PROVED(table[k & 1]() < 3);
  PROVED((k ? one : two)() < 3);
  KEPT((k ? one : two)() < 2); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
  KEPT((k ? one : any)() < 3); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
  KEPT(replaceable() < 3);     // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

// When a precondition falls, so does what it gave to callees, though the function has other
// contexts.
static void inner(size_t n, size_t i) {
  KEPT(i < n); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

static size_t outer(size_t n, size_t i) {
  inner(n, i);
  return i;
}

void breaks_it(size_t n, size_t i) { PROVED(outer(n, i) <= i); }

void meets_it(size_t n, size_t i) {
  if (i < n) PROVED(outer(n, i) < n);
}
