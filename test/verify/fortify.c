// REQUIRES: z3, libllvm, llvm-22
// RUN: rm -rf %t
// RUN: env SYMRANGE_OPTIONS=certify=%t %clang -O2 -gline-tables-only -D_FORTIFY_SOURCE=3 -fpass-plugin=%plugin -c %s -o %t.o
// RUN: %symrange verify --no-cache --strict --all %t | FileCheck %s
// RUN: sed -i '0,/i64 256,/s//i64 257,/' %t/*.cert
// RUN: not %symrange verify --no-cache %t | FileCheck %s --check-prefix=CHANGED
// CHANGED: the length is greater than the size
#include <string.h>

void use(char *);

void frame(const char *body, size_t head, size_t n) {
  char buf[256];
  if (head > 16 || n > sizeof buf - head) return;
  // CHECK: fortify.c:[[@LINE+2]]: assumed: fortified call {{.*}} in frame
  // CHECK-NEXT: __memcpy_chk is the C library's
  memcpy(buf + head, body, n);
  use(buf);
}
