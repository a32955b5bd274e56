// A link runs indvars again, with or without the plugin, over what the late passes have left.
// REQUIRES: lld, llvm-22
// RUN: env SYMRANGE_OPTIONS=no-version %clang -O2 -flto -fpass-plugin=%plugin -c %s -o %t.o
// RUN: %clang -O2 -flto -fuse-ld=lld %t.o -o %t && %t && %t table
// RUN: %clang -O2 -flto=thin -fpass-plugin=%plugin -Rpass=symrange -c %s -o %t.o 2>&1 | FileCheck %s
// RUN: %clang -O2 -flto=thin -fuse-ld=lld %t.o -o %t && %t && %t table
#include <signal.h>
#include <unistd.h>

unsigned out[8];

static void on_trap(int signal) {
  (void)signal;
  _exit(((volatile unsigned *)out)[3] ? 0 : 2);
}

// The check holds only once __builtin_constant_p is lowered, which is late.
__attribute__((noinline)) void fill(unsigned *to, size_t room, size_t n, unsigned parts) {
  for (size_t i = 0; i < n; i++) {
    if (i >= room) __builtin_trap();
    unsigned x = to[i] + 7, share = x / parts, rest = x % parts;
    if ((unsigned long)share + rest > (__builtin_constant_p(n) ? 0 : x)) _exit(3);
    to[i] = share + rest;
  }
}

static unsigned char digits[16];

// Only the late module pass knows what the table holds.
__attribute__((noinline)) void translate(unsigned *to, size_t room, size_t n) {
  for (size_t i = 0; i < n; i++) {
    if (i >= room) __builtin_trap();
    unsigned digit = digits[to[i] & 15];
    // CHECK: link.c:[[@LINE+1]]:{{.*}} check removed
    if (digit > 9) _exit(3);
    to[i] = digit + 1;
  }
}

int main(int count, char **words) {
  (void)words;
  volatile size_t room = 4, n = 8, parts = 2;
  signal(SIGILL, on_trap);
  signal(SIGTRAP, on_trap);
  digits[room & 15] = n % 10;
  // Each must store four times, then trap.
  if (count > 1) translate(out, room, n);
  fill(out, room, n, parts);
  return 1;
}
