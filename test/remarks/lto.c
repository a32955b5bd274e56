// With LTO the link reports, and the compile does not.
// REQUIRES: lld
// DEFINE: %{compile} = %clang -O2 -g -fpass-plugin=%plugin -Rpass-missed=symrange -c %s -o %t.o
// DEFINE: %{link} = %clang -O2 -shared -nostdlib -fuse-ld=lld -Wl,--load-pass-plugin=%plugin \
// DEFINE:   -Wl,-mllvm,-pass-remarks-missed=symrange %t.o -o %t.so
// RUN: %{compile} -flto=thin 2>&1 | count 0
// RUN: %{link} -flto=thin 2>&1 | FileCheck %s --implicit-check-not=kept
// RUN: %{compile} -flto=full 2>&1 | count 0
// RUN: %{link} -flto=full 2>&1 | FileCheck %s --implicit-check-not=kept

int at(const int *a, unsigned i, unsigned n) {
  // CHECK: lto.c:[[#@LINE+1]]:{{[0-9]+}}: check kept: needs i < n
  if (i >= n)
    __builtin_trap();
  return a[i];
}
