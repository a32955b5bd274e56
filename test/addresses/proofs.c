// Checks of pointer arithmetic (trap 19) and of null and alignment (22) that proofs remove.
// RUN: %clang -O2 -S -emit-llvm -fsanitize=null,alignment,pointer-overflow -fsanitize-trap=all \
// RUN:   -fpass-plugin=%plugin -mllvm -symrange-options=no-version %s -o - | FileCheck %s
// REQUIRES: llvm-22
#include <stdint.h>

typedef struct { int small[10]; long large[10]; } record;
record defined;
extern record declared;
__attribute__((weak)) record replaceable;
void use(void *);

// An object does not wrap round the address space.
// CHECK-LABEL: @in_global(
// CHECK-NOT: ubsantrap(i8 {{[0-9]+}})
long in_global(unsigned i) { return defined.large[i % 10]; }

// CHECK-LABEL: @in_local(
// CHECK-NOT: ubsantrap(i8 {{[0-9]+}})
long in_local(unsigned i) { record own; use(&own); return own.large[i % 10]; }

// CHECK-LABEL: @tested_base(
// CHECK-NOT: ubsantrap(i8 {{[0-9]+}})
char tested_base(char *p, int i) {
  return (uintptr_t)p >> 62 || (uintptr_t)p <= 1UL << 31 ? 0 : p[i];
}

// CHECK-LABEL: @near_tested_base(
// CHECK: ubsantrap(i8 19)
char near_tested_base(char *p, int i) {
  return (uintptr_t)p >> 62 || (uintptr_t)p < 1UL << 31 ? 0 : p[i];
}

// CHECK-LABEL: @near_past_global(
// CHECK: ubsantrap(i8 19)
void near_past_global(unsigned i) { use((char *)&defined + i % (sizeof defined + 2)); }

// CHECK-LABEL: @near_declared(
// CHECK: ubsantrap(i8 19)
long near_declared(unsigned i) { return declared.large[i % 10]; }

// CHECK-LABEL: @near_replaceable(
// CHECK: ubsantrap(i8 19)
long near_replaceable(unsigned i) { return replaceable.large[i % 10]; }

// The check of the last element covers the others.
// CHECK-LABEL: @below_checked(
// CHECK: call void @use
// CHECK-NOT: label %[[#]], !prof
// CHECK: ret
int below_checked(int *p, unsigned n) {
  int bits = p[n];
  use(0);
#pragma clang loop vectorize(disable) unroll(disable)
  for (unsigned i = 0; i < n; i++) bits ^= p[i];
  return bits;
}

// CHECK-LABEL: @near_below_checked(
// CHECK: call void @use
// CHECK: label %[[#]], !prof
int near_below_checked(int *p, unsigned n) {
  int bits = p[n];
  use(0);
  for (unsigned i = 0; i < n; i++) bits ^= p[i + 2UL];
  return bits;
}
