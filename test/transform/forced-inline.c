// A loop that is inlined before it is optimised does not wait for the late run.
// RUN: %clang -O2 -fpass-plugin=%plugin -S -emit-llvm %s -o /dev/null -mllvm -print-before=reassociate \
// RUN:   2>&1 | FileCheck %s

#define TEN(x) x x x x x x x x x x
#define BULK TEN(TEN(work(work(n) * work(n) + work(n));))

_Noreturn void fail(void);
unsigned long work(unsigned long);

// Its check holds only for a caller that has compared the two lengths.
__attribute__((always_inline)) static inline void helper(unsigned long n, unsigned long size) {
  for (unsigned long i = 0, kept = 0; i < n; i++) {
    if (kept >= size) fail();
    kept += work(kept) & 1;
  }
}

// CHECK-LABEL: define {{.*}} @large(
// CHECK-NOT: @fail
// CHECK: ret void
void large(unsigned long n, unsigned long size) {
  BULK
  if (n <= size) helper(n, size);
}
