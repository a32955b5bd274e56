// Hundreds of cases of a switch with weights die at once, and the right ones stay.
// RUN: %clang -O2 -fpass-plugin=%plugin -Rpass=symrange %s -o %t 2>&1 | FileCheck %s
// RUN: %t

// CHECK-COUNT-200: remark:
#include <stdlib.h>

volatile unsigned sink;
#define ONE(k) case k: sink = k; sink = k; break;
#define TEN(k) ONE(k##0) ONE(k##1) ONE(k##2) ONE(k##3) ONE(k##4) ONE(k##5) ONE(k##6) ONE(k##7) ONE(k##8) ONE(k##9)
#define HUNDRED(k) TEN(k##0) TEN(k##1) TEN(k##2) TEN(k##3) TEN(k##4) TEN(k##5) TEN(k##6) TEN(k##7) TEN(k##8) TEN(k##9)

__attribute__((noinline)) void test(unsigned rounds) {
  for (long state = 1000; rounds--; state = state == 1099 ? 1000 : state + 1) {
    switch (__builtin_expect(state, 1000)) {
      HUNDRED(10) HUNDRED(11) HUNDRED(12)
    default: abort();
    }
  }
}

int main(void) {
  volatile unsigned rounds = 200;
  test(rounds);
  return sink != 1099;
}
