// An error names functions as their source does.
// RUN: not %clangxx -O2 -g -fpass-plugin=%plugin -c %s -o %t.o 2>&1 | FileCheck %s
namespace grid {
// CHECK: error: {{.*}}'grid::at(int const*, int, int)' is marked symrange.no_checks
__attribute__((annotate("symrange.no_checks"))) int at(const int *a, int i, int n) {
  if (i >= n) __builtin_trap();
  return a[i];
}
} // namespace grid
