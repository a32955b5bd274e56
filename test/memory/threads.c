// A call that waits for another thread lets that thread's writes be seen, though LLVM marks it as
// touching only its arguments.
// RUN: %clang -O2 -Xclang -disable-llvm-passes -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='function(sroa),cgscc(function-attrs)' %t.ll -o %t.bc
// RUN: %opt -passes='require<globals-aa>,symrange-ipo' -S %t.bc -o %t.out
// RUN: FileCheck %s < %t.out
// RUN: not grep 'call void @proved' %t.out
#include "../Inputs/outcome.h"

static unsigned length;

void set_length(unsigned value) { length = value; }

static void take_turns(int *turn) {
  __atomic_store_n(turn, 1, __ATOMIC_RELEASE);
  while (__atomic_load_n(turn, __ATOMIC_ACQUIRE) != 2) {
  }
}

static void pass(int *turn) { *turn = 2; }

void waits(int *turn) {
  length = 1;
  take_turns(turn);
  KEPT(length < 10); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void does_not_wait(int *turn) {
  length = 1;
  pass(turn);
  PROVED(length < 10);
}

void not_shared(int *turn, unsigned *restrict own) {
  *own = 1;
  take_turns(turn);
  PROVED(*own < 10);
}
