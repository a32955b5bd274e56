// DEFINE: %{compile} = %clang -g -fpass-plugin=%plugin -fno-caret-diagnostics -c %s -o %t.o
// RUN: %{compile} -O2 2>&1 | count 0
// RUN: not %{compile} -O2 -DSTAYS 2>&1 | FileCheck %s --check-prefix=STAYS --implicit-check-not=error:
// RUN: not %{compile} -O2 -DINLINED 2>&1 | FileCheck %s --check-prefix=INLINED --implicit-check-not=error:
// RUN: not %{compile} -O2 -DSLOW 2>&1 | FileCheck %s --check-prefix=SLOW
// Unoptimised code is not judged, so a debug build works.
// RUN: %{compile} -O0 -DSTAYS 2>&1 | count 0
#define NEED(c) do { if (!(c)) __builtin_trap(); } while (0)
#define NO_CHECKS __attribute__((annotate("symrange.no_checks")))
typedef __SIZE_TYPE__ size_t;

NO_CHECKS size_t compact(int *a, size_t n) {
  size_t kept = 0;
  for (size_t i = 0; i < n; i++) {
    if (!a[i]) continue;
    NEED(kept < n);
    a[kept++] = a[i];
  }
  return kept;
}

__attribute__((annotate("another"))) void unmarked(size_t i, size_t n) { NEED(i < n); }

#ifdef STAYS
// STAYS: no-checks.c:[[#@LINE+1]]:{{[0-9]+}}: error: symrange: 'at' is marked symrange.no_checks, but a check stays: needs i < n; depends on what the caller passes (i, n)
static void helper(size_t i, size_t n) { NEED(i < n); }
NO_CHECKS int at(const int *a, size_t i, size_t n) { helper(i, n); return a[i]; }
#endif

#ifdef INLINED
// INLINED-DAG: error: symrange: 'at' is marked symrange.no_checks, but a check stays: needs i < n
// INLINED-DAG: error: symrange: 'at' is marked symrange.no_checks, but a check stays, where it is inlined into 'third': needs n > 2
NO_CHECKS static int at(const int *a, size_t i, size_t n) { NEED(i < n); return a[i]; }
int third(const int *a, size_t n) { return at(a, 2, n); }
#endif

#ifdef SLOW
NO_CHECKS void shift(int *a, size_t len, size_t n, size_t step) {
  for (size_t i = 0; i < n; i++) {
    // SLOW: no-checks.c:[[#@LINE+1]]:5: error: symrange: 'shift' is marked symrange.no_checks, but a check stays in the slow copy of a loop
    NEED(i * step < len);
    a[i * step] += a[i];
  }
}
#endif
