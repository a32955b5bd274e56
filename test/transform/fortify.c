// A fortified call becomes plain where its length fits, and is explained where it stays.
// DEFINE: %{emit} = %clang -O2 -D_FORTIFY_SOURCE=3 -fpass-plugin=%plugin -S -emit-llvm %s -o -
// RUN: %{emit} -g -Rpass=symrange -Rpass-missed=symrange 2>%t.said | FileCheck %s
// RUN: FileCheck %s --check-prefix=SAID < %t.said
// RUN: env SYMRANGE_OPTIONS=no-ipo,no-branches %{emit} | FileCheck %s --check-prefix=PLAIN
// RUN: %{emit} -fno-builtin | FileCheck %s --check-prefix=STAYS
// RUN: %{emit} -fno-builtin-memcpy | FileCheck %s --check-prefix=STAYS
// RUN: %{emit} -ffreestanding | FileCheck %s --check-prefix=STAYS
// RUN: env SYMRANGE_OPTIONS=audit %{emit} | FileCheck %s --check-prefixes=AUDIT,STAYS
// RUN: %{emit} -DKEPT_PROMISE > /dev/null
// RUN: not %{emit} -DBROKEN_PROMISE 2>&1 | FileCheck %s --check-prefix=BROKEN
// AUDIT: audit failed in frame: expected
#include <string.h>
#include <unistd.h>

void use(char *);
#define PROMISE __attribute__((annotate("symrange.no_checks")))

// CHECK-LABEL: @frame(
// CHECK-NOT: _chk
// CHECK: @llvm.memcpy
// PLAIN-LABEL: @frame(
// PLAIN: @llvm.memcpy
// PLAIN-LABEL: @one_more(
// STAYS-LABEL: @frame(
// STAYS: call ptr @__memcpy_chk
// STAYS-LABEL: @one_more(
#ifdef KEPT_PROMISE
PROMISE
#endif
void frame(const char *body, size_t head, size_t n) {
  char buf[256];
  if (head > 16 || n > sizeof buf - head) return;
  // SAID-DAG: fortify.c:[[@LINE+1]]:{{.*}} check removed: n <= 256 - head
  memcpy(buf + head, body, n);
  use(buf);
}

// CHECK-LABEL: @one_more(
// CHECK: call ptr @__memcpy_chk
// BROKEN: 'one_more' is marked symrange.no_checks, but a check stays
#ifdef BROKEN_PROMISE
PROMISE
#endif
void one_more(const char *body, size_t n) {
  char buf[256];
  if (n > sizeof buf + 1) return;
  // SAID-DAG: fortify.c:[[@LINE+1]]:{{.*}} check kept: needs n <= 256; {{.*}} off by one
  memcpy(buf, body, n);
  use(buf);
}

// CHECK-LABEL: @sum_wraps(
// CHECK: call ptr @__memset_chk
void sum_wraps(size_t head, size_t n) {
  char buf[256];
  if (head + n > sizeof buf) return;
  // SAID-DAG: fortify.c:[[@LINE+1]]:{{.*}} check kept: needs n <=
  memset(buf + head, 0, n);
  use(buf);
}

// CHECK-LABEL: @negative(
// CHECK: call ptr @__memmove_chk
void negative(const char *from, int n) {
  char buf[64];
  if (n > 64) return;
  // SAID-DAG: fortify.c:[[@LINE+1]]:{{.*}} check kept: {{.*}} n may be negative
  memmove(buf, from, n);
  use(buf);
}

// CHECK-LABEL: @chunks(
// CHECK-NOT: _chk
// CHECK: ret void
void chunks(const char *from, size_t n) {
  char buf[250];
  if (n > sizeof buf) return;
  for (size_t at = 0; at < n; at += 16)
    memcpy(buf + at, from, n - at < 16 ? n - at : 16);
  use(buf);
}

// CHECK-LABEL: @receive(
// CHECK: call {{.*}}i64 @read(i32 {{[^,]*}}, ptr {{[^,]*}}, i64 {{[^,]*}})
ssize_t receive(int file, size_t n) {
  char buf[64];
  ssize_t got = read(file, buf, n % sizeof buf);
  use(buf);
  return got;
}

// CHECK-LABEL: @string(
// CHECK: call ptr @__strcpy_chk
void string(const char *from) {
  char buf[64];
  // SAID-DAG: fortify.c:[[@LINE+1]]:{{.*}} check kept: needs the string to fit
  strcpy(buf, from);
  use(buf);
}
