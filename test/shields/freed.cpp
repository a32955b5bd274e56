// A handler keeps LICM from loading early from an object that is `dereferenceable` but deleted.
// REQUIRES: compiler-rt
// RUN: %clangxx -O2 -fsanitize=unsigned-integer-overflow -fpass-plugin=%plugin %s -o %t
// RUN: %t 0 && %t 1 && %t 2 && %t 3
// RUN: %clangxx -O2 -fsanitize=unsigned-integer-overflow -fpass-plugin=%plugin %s -S -emit-llvm -o - | FileCheck %s
#include <cstddef>
#include <cstdlib>

[[noreturn]] __attribute__((noinline)) void fail() { std::exit(2); }

struct Table {
  std::size_t length = 100;
  int references = 1;
  char bytes[64 << 20]; // so large that `delete` unmaps it
  __attribute__((noinline)) void release() {
    if (--references == 0) delete this;
  }
};

#define KERNEL(name)                                                                               \
  extern "C" __attribute__((noinline)) void name(Table &t, int *out, const char *wanted,           \
                                                 std::size_t n, std::size_t k)

KERNEL(guarded) {
  t.release();
  for (std::size_t i = 0; i < n; i++)
    if (wanted[i]) {
      if (i >= t.length) fail();
      out[i + k] = 1;
    }
}

KERNEL(proved) {
  t.release();
  for (std::size_t i = 0; i < n; i++)
    if (wanted[i]) {
      if (i >= t.length) fail();
      out[i] = static_cast<int>(i / k + i % k);
    }
}

static std::size_t split(std::size_t x, std::size_t parts) { return x / parts + x % parts; }

KERNEL(in_callee) {
  t.release();
  for (std::size_t i = 0; i < n; i++)
    if (wanted[i]) {
      if (i >= t.length) fail();
      out[i] = static_cast<int>(split(i, k));
    }
}

__attribute__((noinline, weak)) Table &same(Table &t) { return t; }

KERNEL(returned) {
  Table &other = same(t);
  other.release();
  for (std::size_t i = 0; i < n; i++)
    if (wanted[i]) {
      if (i >= other.length) fail();
      out[i + k] = 1;
    }
}

// An access after the call shows that the object is still there.
// CHECK-LABEL: define {{.*}} @alive(
// CHECK-SAME: dereferenceable(
// CHECK-NOT: call void @__ubsan_handle_add
// CHECK-LABEL: define {{.*}} @main(
KERNEL(alive) {
  t.release();
  t.references = 1;
  for (std::size_t i = 0; i < n; i++)
    if (wanted[i]) {
      if (i >= t.length) fail();
      out[i] = static_cast<int>(i / k + i % k);
    }
}

int main(int count, char **arguments) {
  static decltype(guarded) *const kernels[] = {guarded, proved, in_callee, returned};
  static int out[64];
  static char wanted[64];
  kernels[arguments[count - 1][0] - '0'](*new Table, out, wanted, 64, 1);
  return 0;
}
