// A failure that reads memory may be all that keeps a store alive on the way to a trap.
// RUN: %clang -O2 -fpass-plugin=%plugin %s -o %t && %t 0 && %t 1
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
  signal(SIGILL, on_trap);
  signal(SIGTRAP, on_trap);
  (arguments[count - 1][0] == '0' ? overwritten : in_callee)(&out, 9, 2); // must store, then trap
  return 1;
}
