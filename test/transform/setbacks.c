// A goal that failed does not hide one that looks alike but has more behind it.
// RUN: env SYMRANGE_OPTIONS=no-version %clang -O2 -fpass-plugin=%plugin -S -emit-llvm %s -o %t.ll
// RUN: FileCheck %s < %t.ll
// RUN: not grep 'call void @proved' %t.ll
#include "../Inputs/outcome.h"

#include <string.h>

size_t measure(const char *, size_t);

void any_call(const char *text, size_t room) {
  KEPT(measure(text, room) <= room); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void search(const char *text, size_t room) { PROVED(strnlen(text, room) <= room); }

// Two tables whose entries lie equally far apart.
static const unsigned far[4] = {100, 103, 109, 115}, near[4] = {0, 3, 9, 15};

void by_far(size_t kind, size_t at, size_t n) {
  if (n < 16 || at > n - 16) return;
  KEPT(at + far[kind & 3] < n); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void by_near(size_t kind, size_t at, size_t n) {
  if (n < 16 || at > n - 16) return;
  PROVED(at + near[kind & 3] < n);
}
