// A static variable holds its initial value or what is stored, if nothing else can reach it.
// RUN: %clang -O2 -Xclang -disable-llvm-passes -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='function(sroa),symrange-ipo' -S %t.ll -o %t.out
// RUN: FileCheck %s < %t.out
// RUN: not grep 'call void @proved' %t.out
#include "../Inputs/outcome.h"

static unsigned cursor, leaked, starts_high = 9;
static volatile unsigned port;
unsigned visible;
static struct {
  unsigned head;
  int slots[24];
  unsigned tail;
} queue;

void advance(unsigned v) {
  PROVED(cursor < 48);
  KEPT(cursor < 47);     // CHECK-DAG: @kept(i32 noundef [[@LINE]])
  KEPT(leaked < 8);      // CHECK-DAG: @kept(i32 noundef [[@LINE]])
  KEPT(starts_high < 8); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
  KEPT(port < 8);        // CHECK-DAG: @kept(i32 noundef [[@LINE]])
  KEPT(visible < 8);     // CHECK-DAG: @kept(i32 noundef [[@LINE]])
  leaked = starts_high = port = visible = v & 7;
}

void turn(void) { cursor = cursor == 47 ? 0 : cursor + 1; }

void leak(void) { escape(&leaked); }

void put(int v, unsigned i) {
  if (i < 24) queue.slots[i] = v;
  if (i < 25) *(int *)((char *)&queue + 4 + 4 * (size_t)i) = v;
  queue.head = queue.tail = i % 24;
}

void get(void) {
  PROVED(queue.head < 24);
  KEPT(queue.tail < 24); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}
