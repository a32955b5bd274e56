// A removed or moved check says what proved it, and is not also said to be kept.
// RUN: %clang -O2 -g -fpass-plugin=%plugin -Rpass=symrange -Rpass-missed=symrange -c %s -o %t.o \
// RUN:   -fno-caret-diagnostics 2>&1 | FileCheck %s --implicit-check-not='remark: check'
#define NEED(c) do { if (!(c)) __builtin_trap(); } while (0)
typedef __SIZE_TYPE__ size_t;

size_t product(size_t row, size_t column, size_t rows, size_t columns) {
  if (rows > 1000 || columns > 1000 || row >= rows || column >= columns) return 0;
  // CHECK-DAG: removed.c:[[#@LINE+1]]:3: remark: check removed: {{.*}} follows from {{(.*row < rows.*column < columns|.*column < columns.*row < rows)}}
  NEED(row * columns + column < rows * columns);
  return 1;
}

size_t compact(int *a, size_t n) {
  size_t kept = 0;
  for (size_t i = 0; i < n; i++) {
    if (!a[i]) continue;
    // CHECK-DAG: removed.c:[[#@LINE+1]]:5: remark: check removed: kept < n follows from {{.*}}invariant kept <=
    NEED(kept < n);
    a[kept++] = a[i];
  }
  return kept;
}

void moved(int *a, size_t len, size_t n, size_t step) {
  for (size_t i = 0; i < n; i++) {
    // CHECK-DAG: removed.c:[[#@LINE+1]]:5: remark: check moved before the loop: {{.*}}len
    NEED(i * step < len);
    a[i * step] += a[i];
  }
}
