// The record and the report beside this file were made from it by SymRange 0.1.0.
[[noreturn]] void panic_bounds_check();
struct Empty {};

namespace grid {
int gather(const int *a, unsigned long len, const unsigned long *index, unsigned long n) {
  int sum = 0;
  for (unsigned long i = 0; i < n; i++) {
    if (!index[i]) throw Empty();
    if (index[i] >= len) panic_bounds_check();
    sum += a[index[i]];
  }
  return sum;
}

int sum(const int *a, unsigned long len, unsigned long rows, unsigned long columns) {
  int total = 0;
  for (unsigned long i = 0; i < rows; i++)
    for (unsigned long j = 0; j < columns; j++) {
      if (i * columns + j >= len) panic_bounds_check();
      total += a[i * columns + j];
    }
  return total;
}

unsigned long compact(int *a, unsigned long n) {
  unsigned long kept = 0;
  for (unsigned long i = 0; i < n; i++) {
    if (!a[i]) continue;
    if (kept >= n) panic_bounds_check();
    a[kept++] = a[i];
  }
  return kept;
}
} // namespace grid
