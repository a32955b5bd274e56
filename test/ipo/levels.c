// Each level knows more of a call than the one before.
// clang-format off
// RUN: %clang -O2 -Xclang -disable-llvm-passes -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='function(sroa),symrange-ipo<level=0>' -S %t.ll | grep -c 'call void @kept' | grep -x 4
// RUN: %opt -passes='function(sroa),symrange-ipo<level=1>' -S %t.ll | grep -c 'call void @kept' | grep -x 3
// RUN: %opt -passes='function(sroa),symrange-ipo<no-ipo>' -S %t.ll | grep -c 'call void @kept' | grep -x 4
// RUN: %opt -passes='function(sroa),symrange-ipo' -S %t.ll | FileCheck %s --implicit-check-not='call void @kept'
//
// RUN: %opt -passes='function(sroa),symrange-ipo<count-uses;level=0>,symrange-ipo<count-uses;level=1>,symrange-ipo<count-uses>' -disable-output %t.ll 2>&1 | FileCheck %s --check-prefix=USES
// USES: uses: exact 0, bounded [[#BOUNDED:]], half-open [[#HALF:]], total [[#TOTAL:]]
// USES-NEXT: uses: exact 0, bounded [[#BOUNDED+1]], half-open [[#HALF]], total [[#TOTAL-1]]
// USES-NEXT: uses: exact 0, bounded [[#BOUNDED+2]], half-open [[#HALF]], total [[#TOTAL-2]]
// clang-format on
#include "../Inputs/outcome.h"

static unsigned position, other;

static void write_other(void) { other++; }
static void write_position(unsigned v) { position = v; }
static void call_writer(unsigned v) { write_position(v); }
static void call_unknown(void) { unknown(); }
static void take(unsigned v) { KEPT(v < 8); }

void caller(unsigned v) {
  take(v & 7);
  position = v & 7;
  write_other();
  KEPT(position < 8);
  call_unknown();
  KEPT(position < 8); // CHECK: call void @kept(i32 noundef [[@LINE]])
  call_writer(v);
  KEPT(position < 8); // CHECK: call void @kept(i32 noundef [[@LINE]])
}
