// Versioning is for speed, happens once, says what it did, and leads to vector code.
// DEFINE: %{emit} = %clang -fpass-plugin=%plugin -I %S/Inputs -S -emit-llvm %s -o -
// RUN: %{emit} -O2 -g -Rpass='symrange|loop-vectorize' -Rpass-missed=symrange 2>%t.said >%t.ll
// RUN: FileCheck %s < %t.said
// RUN: FileCheck %s --check-prefix=ON < %t.ll
// RUN: %{emit} -O3 | FileCheck %s --check-prefix=ON
// RUN: %{emit} -Os | FileCheck %s --check-prefix=OFF
// RUN: %{emit} -Oz | FileCheck %s --check-prefix=OFF
// RUN: env SYMRANGE_OPTIONS=no-version %{emit} -O2 | FileCheck %s --check-prefix=OFF
// RUN: %opt -passes='default<O2>' -pass-remarks=symrange -disable-output %t.ll 2>&1 \
// RUN:   | FileCheck %s --check-prefix=AGAIN --allow-empty
// RUN: %clang -O2 -Xclang -disable-llvm-passes -I %S/Inputs -S -emit-llvm %s -o - \
// RUN:   | %opt -S -passes=sroa,simplifycfg,symrange-version -o %t.once.ll
// RUN: FileCheck %s --check-prefix=ON < %t.once.ll
// RUN: %opt -passes=symrange-version -pass-remarks=symrange -disable-output %t.once.ll 2>&1 | count 0
//
// The report counts a moved check once.
// RUN: %{emit} -O2 -g -foptimization-record-file=%t.opt.yaml -foptimization-record-passes=symrange >/dev/null
// RUN: FileCheck %s --check-prefix=RECORD < %t.opt.yaml
// RUN: %symrange report %t.opt.yaml | FileCheck %s --check-prefix=REPORT
#include "kernel.h"

// ON: !symrange.slow
// OFF: define
// OFF-NOT: symrange.slow
// AGAIN-NOT: {{versioned|moved|merged}}
// RECORD: Name: CheckInSlowCopy
// REPORT: 5 moved

void add(int *restrict a, size_t na, const int *b, size_t nb, size_t n) {
  // CHECK-DAG: when.c:[[@LINE+2]]:{{.*}} loop versioned: the fast copy runs if n <= nb
  // CHECK-DAG: when.c:[[@LINE+1]]:{{.*}} vectorized loop
  for (size_t i = 0; i < n; i++)
    // CHECK-DAG: when.c:[[@LINE+2]]:{{.*}} check moved before the loop: n <= nb
    // CHECK-DAG: when.c:[[@LINE+1]]:{{.*}} check kept in the slow copy, for when the guard fails: needs i
    a[i] += B(i);
}

void gather(int *a, size_t na, const int *b, size_t n) {
  // CHECK-DAG: when.c:[[@LINE+1]]:{{.*}} loop not versioned: no test before the loop would settle its checks; no useful bound on b[i]
  for (size_t i = 0; i < n; i++) A(b[i]) = 0;
}

void assembly(int *a, size_t na, size_t n) {
  // CHECK-DAG: when.c:[[@LINE+1]]:{{.*}} loop not versioned: it has code that may not be copied
  for (size_t i = 0; i < n; i++) { A(i) = 0; __asm__ volatile("nop"); }
}

void straight(int *a, size_t na, size_t k) {
  // CHECK-DAG: when.c:[[@LINE+1]]:{{.*}} check merged into one guard: k + 3 < na
  A(k) = 1;
  A(k + 1) = 2;
  A(k + 2) = 3;
  A(k + 3) = 4;
}
