// The check in accessor.c goes only when the link shows that all its callers keep i < n.
// clang-format off
// REQUIRES: lld, x86_64
// DEFINE: %{build} = %clang -O2 -fpass-plugin=%plugin -fuse-ld=lld -Wl,--load-pass-plugin=%plugin %s %S/Inputs/accessor.c -o %t
// DEFINE: %{traps} = llvm-objdump --disassemble-symbols=element %t | grep -q ud2
// RUN: %{build} && %t && %{traps}
// RUN: %{build} -flto && %t && llvm-objdump --disassemble-symbols=element %t | FileCheck %s
// RUN: %{build} -flto -DSLACK=1 && %{traps}
// RUN: %{build} -flto -Wl,--export-dynamic && %{traps}
// RUN: %{build} -flto=thin && %t && %{traps}
//
// ThinLTO makes a function internal when no other file calls it.
// DEFINE: %{one} = %clang -O2 -fpass-plugin=%plugin -fuse-ld=lld -Wl,--load-pass-plugin=%plugin %s -include %S/Inputs/accessor.c -o %t
// RUN: %{one} && %{traps}
// RUN: %{one} -flto=thin && %t && llvm-objdump --disassemble-symbols=element %t | FileCheck %s
//
// CHECK: <element>:
// CHECK-NOT: ud2
// clang-format on
#include <stddef.h>

#ifndef SLACK
#define SLACK 0
#endif

size_t element(const size_t *a, size_t n, size_t i);

static volatile size_t length = 3;

int main(void) {
  const size_t values[4] = {1, 2, 3, 4};
  size_t n = length;
  size_t sum = 0;
  for (size_t i = 0; i < n + SLACK; i++) sum += element(values, n, i);
  return sum != 6;
}
