// A check is still proved if it needs __builtin_constant_p, which LLVM settles last.
// RUN: %clang -Os -fpass-plugin=%plugin -S -emit-llvm %s -o - | FileCheck %s
// RUN: %clang -Os -S -emit-llvm %s -o - | FileCheck %s --check-prefix=PLAIN

// CHECK: @cell(
// CHECK-NOT: @llvm.trap
// PLAIN: @llvm.trap
int cell(const int *grid, unsigned rows, unsigned cols, unsigned i, unsigned j) {
  if (i >= rows || j >= cols) return 0;
  unsigned long long k = (unsigned long long)i * cols + j + (__builtin_constant_p(j) ? 5 : 0);
  if (k >= (unsigned long long)rows * cols) __builtin_trap();
  return grid[k];
}
