// A lifetime marker keeps its alloca, though a test has given the address a sigma.
// RUN: %clang -O1 -S -emit-llvm %s -o - | %opt -passes=symrange-essa | lli
#include <stdlib.h>

__attribute__((noinline)) char *fill(char *p) {
  *(volatile char *)p = 1;
  char *volatile next = p + 1;
  return next;
}

int main(void) {
  char buffer[8];
  if (fill(buffer) > buffer + 8) abort();
  return 0;
}
