// A load has the value of the accesses that reach it.
// RUN: %clang -O2 -Xclang -disable-llvm-passes -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='sroa,symrange' -S %t.ll -o %t.out
// RUN: FileCheck %s < %t.out
// RUN: not grep 'call void @proved' %t.out
#include "../Inputs/outcome.h"

struct reader {
  size_t pos, size;
};

void same_symbol(struct reader *r, float *other) {
  if (r->pos >= r->size) return;
  *other = 1;
  PROVED(r->pos < r->size);
}

void may_alias(struct reader *r, size_t *other) {
  if (r->pos >= r->size) return;
  *other = 1;
  KEPT(r->pos < r->size); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void across_merge(struct reader *r) {
  if (r->pos > 9) r->pos = 0;
  PROVED(r->pos <= 9);
  KEPT(r->pos <= 8); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void round_loop(struct reader *r, int n) {
  r->pos = 0;
  for (int i = 0; i < n; i++) r->pos = (r->pos + 1) % 5;
  PROVED(r->pos < 5);
  KEPT(r->pos < 4); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void moving_address(size_t *p, int n) {
  *p = 0;
  for (int i = 0; i < n; i++, p++) KEPT(*p == 0); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void after_call(struct reader *r) {
  r->pos = 0;
  unknown();
  KEPT(r->pos == 0); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void reread(volatile size_t *p) {
  if (*p < 4) KEPT(*p < 4); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

// A wider store may begin before the location and reach into it.
void straddled(unsigned char *bytes, unsigned word) {
  typedef unsigned __attribute__((may_alias, aligned(1))) any_word;
  bytes[3] = 0;
  bytes[4] = 0;
  *(any_word *)bytes = word;
  PROVED(bytes[4] == 0);
  KEPT(bytes[3] == 0); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}
