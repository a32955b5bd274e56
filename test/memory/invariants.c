// A relation between two static variables holds if every run of stores keeps it.
// RUN: %clang -O2 -Xclang -disable-llvm-passes -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='function(sroa),symrange-ipo' -S %t.ll -o %t.out
// RUN: FileCheck %s < %t.out
// RUN: not grep 'call void @proved' %t.out
#include "../Inputs/outcome.h"

static size_t pos, len;
static size_t low, high;
static size_t seen, total;
static size_t first = 1, last;

void reset(size_t n) {
  len = n;
  pos = 0;
}

void step_back(void) {
  if (pos) pos--;
}

void restart(void) { pos = 0; }

void step(void) {
  if (pos == len) return;
  PROVED(pos < len);
  pos++;
}

// The relation is broken while other code runs.
void move(size_t n) {
  low = n;
  unknown();
  high = n;
}

void width(void) {
  KEPT(low <= high); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

// One store moves the wrong way.
void count(void) { seen = total = 5; }

void drop(void) {
  if (total) total--;
}

void progress(void) {
  KEPT(seen <= total); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

// It does not hold at the start.
void align(size_t n) { first = last = n; }

void span(void) {
  KEPT(first <= last); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}
