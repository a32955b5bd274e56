// A guard must not load a field of an object that was deleted before the loop, which never reads it.
// RUN: %clangxx -O2 -fpass-plugin=%plugin %s -o %t && %t
#include <cstddef>
#include <cstdlib>

[[noreturn]] __attribute__((noinline)) void fail() { std::exit(2); }

struct Table {
  std::size_t length = 100;
  int references = 1;
  char bytes[64 << 20]; // so large that delete unmaps it
  __attribute__((noinline)) void release() { if (--references == 0) delete this; }
};

// `wanted` is all zero unless the caller holds another reference.
__attribute__((noinline)) void test(Table &t, char *out, const char *wanted, std::size_t n) {
  t.release();
  for (std::size_t i = 0; i < n; i++)
    if (wanted[i]) {
      if (i >= t.length) fail();
      out[i] = 1;
    }
}

int main() {
  static char out[8], wanted[8];
  volatile std::size_t n = 8;
  test(*new Table, out, wanted, n);
  return 0;
}
