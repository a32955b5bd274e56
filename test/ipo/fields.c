// Locations are mapped into a callee and back.
// RUN: %clang -O2 -Xclang -disable-llvm-passes -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='function(sroa),symrange-ipo' -S %t.ll -o %t.out
// RUN: FileCheck %s < %t.out
// RUN: not grep 'call void @proved' %t.out
#include "../Inputs/outcome.h"

struct buffer {
  size_t pos, len;
};

static void peek(const struct buffer *b) { PROVED(b->pos < b->len); }

static void peek_after_write(const struct buffer *b, size_t *other) {
  *other = 0;
  KEPT(b->pos < b->len); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void into(struct buffer *b, size_t *other) {
  if (b->pos < b->len) peek(b);
  if (b->pos < b->len) peek_after_write(b, other);
}

unsigned mode;

static void use_mode(void) {
  PROVED(mode < 4);
  KEPT(mode < 3); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void set_mode(unsigned v) {
  mode = v & 3;
  use_mode();
}

void digit(unsigned n, unsigned *out) { *out = n % 10; }

void maybe_digit(unsigned n, unsigned *out) {
  if (n) *out = n % 10;
}

// NOLINTNEXTLINE(readability-non-const-parameter)
void through_other(unsigned *restrict unused, unsigned *out) {
  (void)unused;
  *out = 99;
}

void out_of(unsigned n, unsigned *k) {
  digit(n, k);
  PROVED(*k < 10);
  *k = 10;
  maybe_digit(n, k);
  PROVED(*k <= 10);
  KEPT(*k < 10); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
  *k = 0;
  through_other(k, k);
  KEPT(*k < 10); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}
