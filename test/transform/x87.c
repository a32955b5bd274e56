// Without SSE, x86-64 computes in x87 registers, which keep more bits than a float has. Without
// SSE2, it does so for doubles.
// REQUIRES: x86_64
// RUN: %clang -O2 -fpass-plugin=%plugin -mno-sse -DREAL=float -DBIG=0x40000000 %s -o %t && %t
// RUN: %clang -O2 -fpass-plugin=%plugin -mno-sse2 -DREAL=double -DBIG=0x1000000000000000 %s -o %t
// RUN: %t
#include <stdlib.h>

__attribute__((noinline)) _Noreturn void fail(void) { exit(0); }

__attribute__((noinline)) void test(unsigned char k) {
  REAL sum = (REAL)BIG + (REAL)(k & 31);
  if ((long)sum > BIG) fail();
}

int main(void) {
  volatile unsigned char k = 5;
  test(k); // must fail
  return 1;
}
