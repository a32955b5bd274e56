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
