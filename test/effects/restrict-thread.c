// A length behind a restrict pointer that was handed to another thread can shrink during a call that waits.
// RUN: %clang -O2 -fpass-plugin=%plugin %s -o %t && %t
#include <pthread.h>
#include <stdlib.h>

static int turn;
char bytes[8], *volatile where = bytes;
__attribute__((noinline)) _Noreturn void fail(size_t i) { exit(i == 2 ? 0 : 2); }

static void *worker(void *length) {
  for (;;) {
    while (__atomic_load_n(&turn, __ATOMIC_ACQUIRE) != 1) {}
    *(size_t *)length = 2; // based on the restrict pointer, and ordered by `turn`
    __atomic_store_n(&turn, 2, __ATOMIC_RELEASE);
  }
}

__attribute__((noinline)) void take_turns(int *flag) {
  __atomic_store_n(flag, 1, __ATOMIC_RELEASE);
  while (__atomic_load_n(flag, __ATOMIC_ACQUIRE) != 2) {}
}

__attribute__((noinline)) void test(size_t *restrict length, size_t n) {
  pthread_t thread;
  pthread_create(&thread, 0, worker, length);
  char *to = where;
  for (size_t i = 0; i < n; i++) {
    if (i >= *length) fail(i); // must fail at 2
    to[i] = 1;
    take_turns(&turn);
  }
}

int main(void) {
  size_t length = 8;
  volatile size_t n = 8;
  test(&length, n);
  return 1;
}
