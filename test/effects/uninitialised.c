// With -fsanitize=memory, a branch on an uninitialised length must still be reported in a versioned loop.
// REQUIRES: llvm-22, x86_64
// RUN: %clang -O2 -fpass-plugin=%plugin -fsanitize=memory %s -o %t && %t
#include <sanitizer/msan_interface.h>
#include <stdlib.h>
#include <unistd.h>

static void on_report(void) { _exit(0); }
__attribute__((noinline)) _Noreturn void fail(void) { exit(2); }

__attribute__((noinline)) void test(const size_t *length, char *to, size_t n) {
  for (size_t i = 0; i < n; i++) {
    if (i >= *length) fail();
    to[i] = 1;
  }
}

int main(void) {
  static char to[8];
  volatile size_t n = 8;
  size_t length = 100;
  __msan_poison(&length, sizeof length); // as if left over on the stack
  __msan_set_death_callback(on_report);
  test(&length, to, n); // must be reported
  return 1;
}
