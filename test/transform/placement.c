// What the early run leaves to the late one, which stands in for the function pass.
// DEFINE: %{cc} = %clang -O2 -fpass-plugin=%plugin -S -emit-llvm %s
// RUN: env SYMRANGE_OPTIONS=no-version %{cc} -o %t.ll -mllvm -print-before=reassociate 2>&1 \
// RUN:   | FileCheck %s
// RUN: not grep 'call void @fail' %t.ll
// RUN: env SYMRANGE_OPTIONS=no-version,no-ipo %{cc} -o - | not grep 'call void @fail'

#define TEN(x) x x x x x x x x x x
#define BULK TEN(TEN(work(work(n) * work(n) + work(n));))

_Noreturn void fail(void);
unsigned long work(unsigned long);

// Its check holds only for a caller that has compared the two lengths.
static void helper(unsigned long n, unsigned long size) {
  for (unsigned long i = 0, kept = 0; i < n; i++) {
    if (kept >= size) fail();
    kept += work(kept) & 1;
  }
}

// CHECK-LABEL: define {{.*}} @small(
// CHECK-NOT: @fail
// CHECK: ret void
void small(unsigned long n, unsigned long size) {
  if (n <= size) helper(n, size);
}

// CHECK-LABEL: define {{.*}} @large(
// CHECK: @fail
void large(unsigned long n, unsigned long size) {
  BULK
  if (n <= size) helper(n, size);
}

// A loop of the function's own does not wait, though it tests at its end as an inlined one does.
// CHECK-LABEL: define {{.*}} @own_loop(
// CHECK-NOT: @fail
// CHECK: ret void
void own_loop(unsigned long n, unsigned long size) {
  BULK
  if (!n || n > size) return;
  unsigned long i = 0, kept = 0;
  do {
    if (kept >= size) fail();
    kept += work(kept) & 1;
  } while (++i < n);
}
