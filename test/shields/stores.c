// A failure that reads memory may be all that keeps a store alive on the way to a trap.
// RUN: %clang -O2 -fpass-plugin=%plugin %s -o %t && %t 0 && %t 1 && %t 2
// RUN: %clang -O2 -fpass-plugin=%plugin %s -S -emit-llvm -o - | FileCheck %s
#include <signal.h>
#include <unistd.h>

unsigned out;

static void on_trap(int signal) {
  (void)signal;
  _exit(*(volatile unsigned *)&out == 1 ? 0 : 2);
}

// CHECK-LABEL: define {{.*}} @overwritten(
// CHECK-NOT: call void @_exit
__attribute__((noinline)) void overwritten(unsigned *to, unsigned x, unsigned parts) {
  *to = 1;
  unsigned share = x / parts, rest = x % parts;
  if ((unsigned long)share + rest > x) _exit(3);
  if (x > 5) __builtin_trap();
  *to = share;
}

static unsigned split(unsigned x, unsigned parts) {
  unsigned share = x / parts, rest = x % parts;
  if ((unsigned long)share + rest > x) _exit(3);
  return share;
}

// CHECK-LABEL: define {{.*}} @in_callee(
__attribute__((noinline)) void in_callee(unsigned *to, unsigned x, unsigned parts) {
  *to = 1;
  unsigned share = split(x, parts);
  if (x > 5) __builtin_trap();
  *to = share;
}

#define FOUR(code) code code code code

// The store is over 500 instructions before the trap.
// CHECK-LABEL: define {{.*}} @far_apart(
// CHECK-NOT: call void @_exit
__attribute__((noinline)) void far_apart(unsigned *to, unsigned x, unsigned parts) {
  *to = 1;
  unsigned mixed = x;
  FOUR(FOUR(FOUR(FOUR(mixed = mixed * mixed + parts;))))
  unsigned share = x / parts, rest = x % parts;
  if ((unsigned long)share + rest > x) _exit(3);
  if (mixed > 5) __builtin_trap();
  *to = share;
}

// The address has more uses than are searched.
// CHECK-LABEL: define {{.*}} @much_used(
// CHECK: call void asm sideeffect "", "~{memory}"
unsigned busy;
void read_often(void) { FOUR(FOUR(FOUR(FOUR(*(volatile unsigned *)&busy;)))) }
unsigned much_used(unsigned x, unsigned parts) {
  busy = 1;
  unsigned share = x / parts, rest = x % parts;
  if ((unsigned long)share + rest > x) _exit(3);
  if (x > 5) __builtin_trap();
  return share;
}

// CHECK-LABEL: define {{.*}} @stored_once(
// CHECK-NOT: {{asm|call void @_exit}}
void stored_once(unsigned *to, unsigned x, unsigned parts) {
  to[0] = 1;
  unsigned share = split(x, parts);
  if (x > 5) __builtin_trap();
  to[1] = share;
}

// CHECK-LABEL: define {{.*}} @main(
int main(int count, char **arguments) {
  static __typeof__(in_callee) *const kernels[] = {overwritten, in_callee, far_apart};
  signal(SIGILL, on_trap);
  signal(SIGTRAP, on_trap);
  kernels[arguments[count - 1][0] - '0'](&out, 9, 2); // must store, then trap
  return 1;
}
