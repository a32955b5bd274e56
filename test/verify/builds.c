// REQUIRES: z3, libllvm, lld
// DEFINE: %{cc} = %clang -O2 -gline-tables-only -fpass-plugin=%plugin %s
// RUN: rm -rf %t && mkdir %t

// The code is the same, and each kind of proof gets its certificate.
// RUN: %{cc} -c -o %t/plain.o
// RUN: env SYMRANGE_OPTIONS=certify=%t/new/proofs %{cc} -c -o %t/certified.o
// RUN: cmp %t/plain.o %t/certified.o
// RUN: %symrange verify --no-cache --strict --all %t/new | FileCheck %s

// A source is named as `symrange report` names it: from the working directory, not the compiler's.
// RUN: mkdir %t/src && cp %s %t/src/moved.c && cd %t/src
// RUN: env SYMRANGE_OPTIONS=certify=%t/moved SYMRANGE_RECORD=%t/moved.opt.yaml %clang -O2 -gline-tables-only -fpass-plugin=%plugin -c moved.c
// RUN: cd %t && %symrange verify --no-cache --all -j1 moved | FileCheck %s --check-prefix=PATH
// RUN: %symrange report --format json moved.opt.yaml | FileCheck %s --check-prefix=REPORT
// PATH: {{^}}src/moved.c:{{[0-9]+}}: verified
// REPORT: "src/moved.c"

// A record that cannot be written is an error.
// RUN: not env SYMRANGE_RECORD=%t/plain.o/record %{cc} -c -o %t/none.o 2>&1 | FileCheck %s --check-prefix=RECORD
// RECORD: error: symrange: {{.*}}plain.o/record: Not a directory

// A ThinLTO link writes them from its threads.
// RUN: %clang -O2 -gline-tables-only -flto=thin -fPIC -c %s -o %t/thin.o
// RUN: env SYMRANGE_OPTIONS=certify=%t/link ld.lld -shared --load-pass-plugin=%plugin %t/thin.o -o %t/so
// RUN: %symrange verify --no-cache --strict --all %t/link | FileCheck %s --check-prefix=LINK
// LINK: verified: guarded comparison {{.*}} in guarded

// RUN: not env SYMRANGE_OPTIONS=certify=%t/plain.o/proofs %{cc} -c -o %t/none.o 2>&1 | FileCheck %s --check-prefix=FILE
// FILE: error: symrange: cannot write a certificate in '{{.*}}plain.o/proofs': Not a directory
// RUN: not env SYMRANGE_OPTIONS=certify %{cc} -c -o %t/none.o 2>&1 | FileCheck %s --check-prefix=VALUE
// VALUE: bad value in option 'certify'; it takes a directory

#include <stddef.h>

size_t compact(int *a, size_t n) {
  size_t kept = 0;
  for (size_t i = 0; i < n; i++) {
    if (!a[i]) continue;
    // CHECK-DAG: builds.c:[[@LINE+1]]: verified: check {{.*}} in compact
    if (kept >= n) __builtin_trap();
    a[kept++] = a[i];
  }
  return kept;
}

void guarded(int *a, size_t length, size_t n) {
  for (size_t i = 0; i < n; i++) {
    // CHECK-DAG: builds.c:[[@LINE+1]]: verified: guarded comparison {{.*}} in guarded
    if (2 * i + 1 >= length) __builtin_trap();
    a[2 * i + 1] += 3;
  }
}

__attribute__((noinline)) static int element(const int *a, size_t i, size_t n) {
  // CHECK-DAG: builds.c:[[@LINE+1]]: assumed: check {{.*}} in element
  if (i >= n) __builtin_trap();
  return a[i];
}

int last(const int *a, size_t n) { return n ? element(a, n - 1, n) : 0; }
