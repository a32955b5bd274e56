// The cost model: work saved, profile data, and the cap on growth.
// RUN: %clang -O2 -Xclang -disable-llvm-passes -gline-tables-only -I %S/Inputs -S -emit-llvm %s -o - \
// RUN:   | %opt -passes=lower-expect,sroa,simplifycfg,symrange-version -disable-output \
// RUN:       -pass-remarks=symrange -pass-remarks-missed=symrange 2>&1 | grep 'remark.* loop .*versioned' \
// RUN:   | FileCheck %s
#include "kernel.h"

#define TEN(x) x x x x x x x x x x
#define UP(i, n) for (size_t i = 0; i < (n); i++)

// One check among a hundred calls is not worth a copy.
// CHECK: cost.c:[[@LINE+1]]:{{.*}} a guard would cost more than it saves
void busy(int *a, size_t na, size_t n) { UP(i, n) { A(i) = 0; TEN(TEN(observe(i);)) } }

// CHECK-NEXT: cost.c:[[@LINE+1]]:{{.*}} loop versioned
void light(int *a, size_t na, size_t n) { UP(i, n) { A(i) = 0; TEN(observe(i);) } }

// Nor is a check that seldom runs.
// CHECK-NEXT: cost.c:[[@LINE+1]]:{{.*}} a guard would cost more than it saves
void rare(int *a, size_t na, size_t n) { UP(i, n) if (__builtin_expect(a[0] == i, 0)) A(i) = 0; }

// A deep nest is copied once.
// CHECK-NEXT: cost.c:[[@LINE+2]]:{{.*}} loop versioned
void nest(int *a, size_t na, size_t n) {
  UP(i, n)
    UP(j, n) UP(k, n) UP(l, n) UP(m, n) UP(o, n) { A(i) += A(j) + A(k) + A(l) + A(m) + A(o); }
}

// Of a hundred loops, some get a copy and the rest are told why not.
// CHECK-NEXT: cost.c:[[@LINE+2]]:{{.*}} loop versioned
// CHECK: cost.c:[[@LINE+1]]:{{.*}} a copy would make the function too large
void many(int *a, size_t na, size_t n) { TEN(TEN(UP(i, n) { A(i) += A(i + 1); })) }

// A large function copies no loop that seldom runs, and asks more of one that keeps a check.
#define THIRTY(x) TEN(x x x)
#define BULK(i) TEN(TEN(TEN(observe(i * n + na);)))
void large(int *a, size_t na, size_t n) {
  BULK(a[0])
  // CHECK: cost.c:[[@LINE+1]]:{{.*}} it seems to run seldom
  if (__builtin_expect(n == 7, 0)) UP(i, n) A(i) = 0;
  // CHECK-NEXT: cost.c:[[@LINE+1]]:{{.*}} a guard would cost more than it saves
  UP(i, n) { A(i) = 0; A(a[i]) = 1; THIRTY(observe(i);) }
  // CHECK-NEXT: cost.c:[[@LINE+1]]:{{.*}} loop versioned
  UP(i, n) { A(i) = 0; THIRTY(observe(i);) }
}

// CHECK-NEXT: cost.c:[[@LINE+1]]:{{.*}} loop versioned
void small(int *a, size_t na, size_t n) { UP(i, n) { A(i) = 0; A(a[i]) = 1; THIRTY(observe(i);) } }
