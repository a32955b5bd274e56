// The first check of a run has its parts joined before the guard. The fast copy loses it too.
// RUN: %clang -O2 -fpass-plugin=%plugin -fno-discard-value-names -S -emit-llvm %s -o - | FileCheck %s
#include <stddef.h>

#define COPY(k) if ((i + k >= n) | (i + k >= m)) __builtin_trap(); a[i + k] = b[i + k];
#define REST COPY(1) COPY(2) COPY(3) COPY(4) COPY(5) COPY(6) COPY(7)

// One test of the slow copy is all that reads the first condition.
// CHECK-LABEL: define {{.*}} @joined(
// CHECK: [[FIRST:%[^ ]+]] = {{and|or}} i1
// CHECK: !symrange.guard
// CHECK: br i1 [[FIRST]],
// CHECK-NOT: br i1 [[FIRST]],
void joined(int *a, size_t n, int *b, size_t m, size_t i) { COPY(0) REST }
