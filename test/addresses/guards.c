// Loops whose checks on addresses all go behind one guard, so that they are vectorised.
// DEFINE: %{build} = %clang --target=x86_64-linux-gnu -O2 -S -emit-llvm -fsanitize=undefined \
// DEFINE:   -fpass-plugin=%plugin %s -o -
// RUN: %{build} -fsanitize-trap=all | FileCheck %s --check-prefixes=CHECK,RUNTIME
// RUN: %{build} | FileCheck %s --check-prefixes=CHECK,RUNTIME
// RUN: %{build} -fsanitize-minimal-runtime | FileCheck %s --check-prefixes=CHECK,RUNTIME
// RUN: %{build} -DOWN_HANDLER | FileCheck %s --check-prefixes=CHECK,OWN
// REQUIRES: llvm-22

// CHECK-LABEL: @sum(
// CHECK: llvm.vector.reduce.add
unsigned sum(const unsigned char *p, long n) {
  unsigned s = 0;
  for (long k = 0; k < n; k++) s += p[k];
  return s;
}

// CHECK-LABEL: @around(
// CHECK: llvm.vector.reduce.xor
int around(const int *p, int from, int to) {
  int bits = 0;
  for (int k = from; k < to; k++) bits ^= p[k];
  return bits;
}

typedef struct { long count; int items[] __attribute__((counted_by(count))); } list;

// A handler in the runtime does not change the count. One that is defined here might.
// CHECK-LABEL: @counted(
// RUNTIME: llvm.vector.reduce.xor
// OWN-NOT: llvm.vector.reduce.xor
// CHECK: {{^}}}
int counted(list *own, long n) {
  int bits = 0;
  for (long k = 0; k < n; k++) bits ^= own->items[k];
  return bits;
}

#ifdef OWN_HANDLER
extern list *shrinking;
__attribute__((weak)) void __ubsan_handle_out_of_bounds(void *where, long index) {
  shrinking->count = index;
}
#endif
