// Writable memory does not overlap a constant. Two constants may.
// RUN: %clang -O2 -Xclang -disable-llvm-passes -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='sroa,symrange' -S %t.ll -o %t.out
// RUN: FileCheck %s < %t.out
// RUN: not grep 'call void @proved' %t.out
#include "../Inputs/outcome.h"

static const char text[16] = "fifteen letters";
static const char tail[8] = "letters";

static const char *const volatile somewhere = text;

void local(void) {
  char buffer[24];
  escape(buffer);
  PROVED((text < buffer) | (text >= buffer + 24));
  KEPT((text < buffer) | (text > buffer + 24)); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
  KEPT((somewhere < buffer) |
       (somewhere >= buffer + 24)); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void constants(void) {
  const char *start = text;
  KEPT((tail < start) | (tail >= start + 16)); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}
