// A check that goes may be all that kept indvars from moving another trap ahead of the stores.
// RUN: %clang -O2 -fpass-plugin=%plugin %s -o %t
// RUN: %t 0 && %t 1 && %t 2 && %t 3 && %t 4 && %t 5
// RUN: %clang -O2 -fpass-plugin=%plugin %s -S -emit-llvm -o - | FileCheck %s
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#define KERNEL(name)                                                                               \
  __attribute__((noinline)) void name(unsigned *to, size_t room, size_t n, unsigned parts)

unsigned out[8];

__attribute__((weak)) void __ubsan_handle_stub(void) {}

static void on_trap(int signal) {
  (void)signal;
  _exit(((volatile unsigned *)out)[3] ? 0 : 2);
}

// CHECK-LABEL: define {{.*}} @uncountable_exit(
// CHECK-NOT: call void @_exit
KERNEL(uncountable_exit) {
  for (size_t i = 0; i < n; i++) {
    if (i >= room) __builtin_trap();
    unsigned x = to[i] + 7, share = x / parts, rest = x % parts;
    if ((unsigned long)share + rest > x) _exit(3);
    to[i] = share + rest;
  }
}

static unsigned split(unsigned x, unsigned parts) {
  unsigned share = x / parts, rest = x % parts;
  if ((unsigned long)share + rest > x) _exit(3);
  return share + rest;
}

static unsigned split_more(unsigned x, unsigned parts) { return split(x + 7, parts); }

// CHECK-LABEL: define {{.*}} @in_callee(
// CHECK-NOT: call void @_exit
KERNEL(in_callee) {
  for (size_t i = 0; i < n; i++) {
    if (i >= room) __builtin_trap();
    to[i] = split_more(to[i], parts);
  }
}

// CHECK-LABEL: define {{.*}} @lost_call(
// CHECK-NOT: call void @__ubsan_handle_stub
KERNEL(lost_call) {
  for (size_t i = 0; i < n; i++) {
    if (i >= room) __builtin_trap();
    unsigned x = to[i] + 7, share = x / parts, rest = x % parts;
    if ((unsigned long)share + rest > x) __ubsan_handle_stub();
    to[i] = share + rest;
  }
}

// CHECK-LABEL: define {{.*}} @inner_loop(
KERNEL(inner_loop) {
  for (size_t i = 0; i < n; i++) {
    if (i >= room) __builtin_trap();
    unsigned x = to[i] + 7;
    for (int j = 0; j < 2; j++) {
      unsigned share = x / parts, rest = x % parts;
      if ((unsigned long)share + rest > x) _exit(3);
      x = share + rest;
    }
    to[i] = x;
  }
}

#define FOUR(code) code code code code

// The size of a nest is no reason to go without a shield.
// CHECK-LABEL: define {{.*}} @many_inner_loops(
KERNEL(many_inner_loops) {
  for (size_t i = 0; i < n; i++) {
    if (i >= room) __builtin_trap();
    unsigned x = to[i] + 7;
    for (int j = 0; j < 2; j++) {
      unsigned share = x / parts, rest = x % parts;
      if ((unsigned long)share + rest > x) _exit(3);
      x = share + rest;
    }
    FOUR(FOUR(for (int j = 0; j < 2; j++) x = x * x + parts;))
    to[i] = x | 1;
  }
}

// CHECK-LABEL: define {{.*}} @other_trap(
KERNEL(other_trap) {
  for (size_t i = 0; i < n; i++) {
    if (i >= room) __builtin_trap();
    unsigned x = to[i] + 7, share = x / parts, rest = x % parts;
    if ((unsigned long)share + rest > x) __builtin_trap();
    to[i] = share + rest;
  }
}

// Without stores there is nothing to get ahead of.
// CHECK-LABEL: define {{.*}} @only_reads(
// CHECK-NOT: {{asm|call void @_exit}}
unsigned only_reads(const unsigned *from, size_t room, size_t n, unsigned parts) {
  unsigned sum = 0;
  for (size_t i = 0; i < n; i++) {
    if (i >= room) __builtin_trap();
    unsigned x = from[i], share = x / parts, rest = x % parts;
    if ((unsigned long)share + rest > x) _exit(3);
    sum += share;
  }
  return sum;
}

// Nobody can tell in advance when a test of the elements fails.
// CHECK-LABEL: define {{.*}} @on_data(
// CHECK-NOT: {{asm|call void @_exit}}
void on_data(unsigned *to, size_t n, unsigned parts) {
  for (size_t i = 0; i < n; i++) {
    unsigned x = to[i], share = x / parts, rest = x % parts;
    if (x > 1000) __builtin_trap();
    if ((unsigned long)share + rest > x) _exit(3);
    to[i] = share + rest;
  }
}

// LLVM could count this loop before it lost a check.
// CHECK-LABEL: define {{.*}} @countable(
// CHECK-NOT: asm
void countable(unsigned *to, size_t room, size_t n) {
  for (size_t i = 0; i < n; i++) {
    if (i >= room) __builtin_trap();
    if (n - 1 - i >= n) __builtin_trap();
    to[i] += 7;
  }
}

// CHECK-LABEL: define {{.*}} @main(
int main(int count, char **arguments) {
  static __typeof__(in_callee) *const kernels[] = {uncountable_exit, in_callee, lost_call,
                                                   inner_loop, other_trap, many_inner_loops};
  signal(SIGILL, on_trap);
  signal(SIGTRAP, on_trap);
  kernels[arguments[count - 1][0] - '0'](out, 4, 8, 2); // must store four times, then trap
  return 1;
}
