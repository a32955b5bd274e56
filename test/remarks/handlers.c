// LLVM loads again after a handler that returns, but the handler is not what changes a length.
// RUN: %clang -O2 -g -fpass-plugin=%plugin -Rpass-missed=symrange -fno-caret-diagnostics -c %s \
// RUN:   -fsanitize=signed-integer-overflow -o %t.o 2>&1 | FileCheck %s --implicit-check-not="may change"
#include <assert.h>
struct list {
  int count;
};
void touch(void);

int handled(const struct list *l, int i, int k) {
  if (i >= l->count) return 0;
  // CHECK: :[[#@LINE+1]]:{{.*}} overflow check kept
  int sum = i + k;
  assert(i < l->count);
  return sum;
}

int called(const struct list *l, int i) {
  if (i >= l->count) return 0;
  touch();
  // CHECK: :[[#@LINE+1]]:{{.*}} l->count may change at the call at handlers.c:[[#@LINE-1]]
  assert(i < l->count);
  return i;
}
