// Peeled or not, the same check fails with the same arguments after the same effects.
// RUN: %clang -O2 -fpass-plugin=%plugin -Rpass=symrange %s -o %t.peeled 2>&1 | FileCheck %s
// RUN: %clang -O0 %s -o %t.plain
// RUN: %t.peeled > %t.found && %t.plain > %t.wanted && cmp %t.found %t.wanted
// RUN: FileCheck %s --check-prefix=ENDS < %t.found
// ENDS-DAG: returned
// ENDS-DAG: failed 1
// ENDS-DAG: failed 2
// ENDS-DAG: failed 4
// ENDS-DAG: failed 5
#include <setjmp.h>
#include <stdio.h>

static jmp_buf escape;
static unsigned trace;

__attribute__((noinline)) static unsigned note(unsigned value) {
  trace = trace * 1103515245U + value + 12345;
  return trace >> 16;
}

__attribute__((noinline, noreturn)) static void fail(int which, unsigned value) {
  printf("failed %d with %u after %u\n", which, value, trace);
  longjmp(escape, 1);
}

__attribute__((noinline)) unsigned longest(unsigned best, unsigned base, unsigned n) {
  while (note(best) % 16) {
    // CHECK: [[@LINE+1]]:{{.*}} check peeled
    if (best + base >= n) fail(1, best + base);
    if (note(1) % 8 == 0) best = note(2) % 12;
  }
  return best;
}

// The inner loop is entered straight from a block that is copied for the outer one.
__attribute__((noinline)) unsigned nested(unsigned outer, unsigned inner, unsigned n) {
  do {
    note(inner);
    // CHECK: [[@LINE+1]]:{{.*}} check peeled
    if (outer >= n) fail(2, outer);
    do {
      note(outer);
      if (inner > n) fail(3, inner);
      if (note(3) % 8 == 0) inner = note(4) % 12;
    } while (note(5) % 4);
    if (note(6) % 8 == 0) outer = note(7) % 12;
  } while (note(8) % 8);
  return outer + inner;
}

// Both ends of a range are tested at once.
__attribute__((noinline)) unsigned chase(int at, int n) {
  do {
    // CHECK: [[@LINE+1]]:{{.*}} check peeled
    if (at < 0 || at >= n) fail(4, at);
    at = (int)note(at) % 12 - 1;
  } while (at >= 0 && at < n);
  return at;
}

// The loop's own test leaves one end open.
__attribute__((noinline)) unsigned near_chase(int at, int n) {
  do {
    if (at < 0 || at >= n) fail(5, at);
    at = (int)note(at) % 12 - 1;
  } while (at < n);
  return at;
}

int main(void) {
  static unsigned i;
  for (i = 0; i < 4000; i++) {
    if (setjmp(escape)) continue;
    unsigned n = i / 2 % 14;
    unsigned result = i % 2 ? longest(i % 11, i % 5 - 1, n) : nested(i % 9, i % 13, n);
    if (i % 3 == 0) result += (i % 4 ? chase : near_chase)((int)(i % 11) - 1, (int)n);
    printf("returned %u after %u\n", result, trace);
  }
}
