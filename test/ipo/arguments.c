// A function whose callers are all known learns what holds at every call.
// RUN: %clang -O2 -Xclang -disable-llvm-passes -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='function(sroa),symrange-ipo' -S %t.ll -o %t.out
// RUN: FileCheck %s < %t.out
// RUN: not grep 'call void @proved' %t.out
#include "../Inputs/outcome.h"

static void shift(int amount) {
  PROVED(amount < 32);
  KEPT(amount < 31); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

static void byte_at(size_t n, size_t i) {
  PROVED(i < n);
  KEPT(i + 1 < n); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

static void pair_at(size_t n, size_t i) {
  byte_at(n, i);
  byte_at(n, i + 1);
}

static void middle(size_t n, size_t i) { byte_at(n, i / 2); }

static void run(size_t n, size_t from, size_t count) {
  for (size_t i = 0; i < count; i++) PROVED(from + i < n);
}

static void at_one_call(size_t n, size_t i) {
  KEPT(i < n); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void visible(int amount) {
  KEPT(amount < 32); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

static void taken(int amount) {
  KEPT(amount < 32); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void caller(size_t n, size_t i, size_t count, int v) {
  shift(v & 31);
  shift(3);
  visible(3);
  taken(3);
  escape((void *)taken);
  if (n >= 2 && i <= n - 2) pair_at(n, i);
  if (i <= n && count <= n - i) run(n, i, count);
  if (i < n) middle(n, i);
  if (i < n) at_one_call(n, i);
  if (i <= n) at_one_call(n, i);
}
