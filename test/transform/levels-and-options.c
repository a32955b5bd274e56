// Loading the plugin is enough at every optimising level, and options arrive by all three ways.
// DEFINE: %{cc} = %clang -S -emit-llvm %s -o - -fplugin=%plugin -fpass-plugin=%plugin
// RUN: %clang -O2 -S -emit-llvm %s -o - | FileCheck %s --check-prefix=KEPT
// RUN: %{cc} -O0 | FileCheck %s --check-prefix=KEPT
// RUN: %{cc} -O1 | FileCheck %s
// RUN: %{cc} -O2 -g | FileCheck %s
// RUN: %{cc} -O3 | FileCheck %s
// RUN: %{cc} -Os | FileCheck %s
// RUN: %{cc} -Oz | FileCheck %s
// RUN: %{cc} -O2 -mllvm -symrange-options=no-version,budget=0 | FileCheck %s --check-prefix=KEPT
// RUN: env SYMRANGE_OPTIONS=budget=0 %{cc} -O2 | FileCheck %s --check-prefix=KEPT
// RUN: %clang -O2 -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='symrange<no-ipo;budget=0>' -S %t.ll | FileCheck %s --check-prefix=KEPT
// RUN: env SYMRANGE_OPTIONS=budget=0 %opt -passes='symrange<budget=4000>' -S %t.ll | FileCheck %s
// RUN: not %opt -passes='symrange<fast>' -S %t.ll 2>&1 | FileCheck %s --check-prefix=UNKNOWN
// RUN: env SYMRANGE_OPTIONS=fast not %{cc} -O2 2>&1 | FileCheck %s --check-prefix=UNKNOWN
// RUN: not %opt -passes='symrange<budget=-1>' -S %t.ll 2>&1 | FileCheck %s --check-prefix=NUMBER
// RUN: not %opt -passes='symrange<no-ipo=1>' -S %t.ll 2>&1 | FileCheck %s --check-prefix=SWITCH

// CHECK: define {{.*}} @cell(
// CHECK-NOT: call void @llvm.trap
// KEPT: call void @llvm.trap
// UNKNOWN: unknown option 'fast'; the known ones are {{.*}}no-version{{.*}}budget=N
// NUMBER: bad value in option 'budget=-1'; it takes a whole number
// SWITCH: bad value in option 'no-ipo=1'; it takes none
int cell(const int *grid, unsigned rows, unsigned cols, unsigned i, unsigned j) {
  if (i >= rows || j >= cols) return 0;
  unsigned long long k = ((unsigned long long)i * cols) + j;
  if (k >= (unsigned long long)rows * cols) __builtin_trap();
  return grid[k];
}
