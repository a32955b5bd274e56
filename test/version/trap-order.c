// The stores before a trap must still happen after the loop has lost another check.
// RUN: %clang -O2 -fpass-plugin=%plugin %s -o %t && %t
#include <signal.h>
#include <stddef.h>
#include <unistd.h>

// Enough work that the loop is not worth a guard.
#define MIX(x) (x = (x ^ x >> 7) * 2654435761u + 1)
#define MIX8(x) (MIX(x), MIX(x), MIX(x), MIX(x), MIX(x), MIX(x), MIX(x), MIX(x))

unsigned out[8];
const unsigned char weights[4] = {3, 1, 4, 2};

static void on_trap(int signal) {
  (void)signal;
  _exit(((volatile unsigned *)out)[3] ? 0 : 2);
}

__attribute__((noinline)) void test(unsigned *to, size_t room, size_t n) {
  for (size_t i = 0; i < n; i++) {
    if (i >= room) __builtin_trap();
    unsigned x = weights[i & 3];
    if (x + weights[i / 4 & 3] > 8) _exit(3); // never fails, which only the late run proves
    MIX8(x), MIX8(x);
    to[i] = x | 1;
  }
}

int main(void) {
  volatile size_t room = 4, n = 8;
  signal(SIGILL, on_trap);
  signal(SIGTRAP, on_trap);
  test(out, room, n); // must store four times, then trap
  return 1;
}
