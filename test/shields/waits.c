// A handler keeps LICM from carrying a length across a wait that is said to touch only its flag.
// REQUIRES: compiler-rt
// RUN: %clang -O2 -fsanitize=unsigned-integer-overflow -fpass-plugin=%plugin %s -o %t
// RUN: %t 0 && %t 1
// RUN: %clang -O2 -fsanitize=unsigned-integer-overflow -fpass-plugin=%plugin %s -S -emit-llvm -o - | FileCheck %s
#include <pthread.h>
#include <stdlib.h>

static int turn;
size_t shared = 40;
int words[64], *volatile where = words;
__attribute__((noinline)) _Noreturn void fail(size_t i) { exit(i == 2 ? 0 : 2); }

static void *worker(void *length) {
  for (;;) {
    while (__atomic_load_n(&turn, __ATOMIC_ACQUIRE) != 1) {}
    *(size_t *)length = 2;
    __atomic_store_n(&turn, 2, __ATOMIC_RELEASE);
  }
}

__attribute__((noinline)) void take_turns(int *flag) {
  __atomic_store_n(flag, 1, __ATOMIC_RELEASE);
  while (__atomic_load_n(flag, __ATOMIC_ACQUIRE) != 2) {}
}

__attribute__((noinline)) void guarded(size_t *restrict length, size_t n, size_t k) {
  pthread_t thread;
  pthread_create(&thread, 0, worker, length);
  int *to = where;
  for (size_t i = 0; i < n; i++) {
    if (i >= *length) fail(i);
    to[i + k] = 1;
    take_turns(&turn);
  }
}

__attribute__((noinline)) void proved(size_t *restrict length, size_t n, size_t k) {
  pthread_t thread;
  pthread_create(&thread, 0, worker, length);
  int *to = where;
  for (size_t i = 0; i < n; i++) {
    if (i >= *length) fail(i);
    to[i] = (int)(n / (k | 1) + n % (k | 1));
    take_turns(&turn);
  }
}

// A callee that may trap is not marked `nosync`, yet waits for nothing.
__attribute__((noinline)) void count_down(int *left) {
  if (!--*left) __builtin_trap();
}

// CHECK-LABEL: define {{.*}} @no_wait(
// CHECK-NOT: asm
void no_wait(int *to, size_t n, size_t k) {
  for (size_t i = 0; i < n; i++) {
    if (i >= shared) fail(i);
    to[i + k] = 1;
    count_down(&turn);
  }
}

// No other thread can have this length.
// CHECK-LABEL: define {{.*}} @unshared(
// CHECK-NOT: asm
// CHECK-LABEL: define {{.*}} @main(
// CHECK: !"symrange.fast"
void unshared(size_t *restrict length, int *restrict to, size_t n, size_t k) {
  for (size_t i = 0; i < n; i++) {
    if (i >= *length) fail(i);
    to[i + k] = 1;
    take_turns(&turn);
  }
}

int main(int count, char **arguments) {
  static __typeof__(guarded) *const kernels[] = {guarded, proved};
  kernels[arguments[count - 1][0] - '0'](&shared, 40, 0); // must fail at 2
  return 1;
}
