// A kept check says so if it is no longer in its loop, or no longer depends on the iteration.
// REQUIRES: llvm-22
// RUN: env SYMRANGE_OPTIONS=no-version %clang -O2 -g -fsanitize=array-bounds -fsanitize-trap=all \
// RUN:   -fpass-plugin=%plugin -Rpass-missed=symrange -fno-caret-diagnostics -c %s -o %t.o 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=remark:
int table[1000];
void touch(int);

void fill(int n, int v) {
  // CHECK: frequency.c:[[#@LINE+1]]:{{.*}} remark: index check kept: {{.*}}; it runs before the loop, not in it [
  for (int i = 0; i < n; i++) table[i] = v;
}

void same(int n, unsigned long k) {
  for (int i = 0; i < n; i++) {
    touch(i);
    // CHECK: frequency.c:[[#@LINE+1]]:{{.*}} remark: index check kept: {{.*}}; it is the same in every iteration [
    if (i & 1) table[k] = i;
  }
}

void varies(int n, const unsigned long *at) {
  // CHECK: frequency.c:[[#@LINE+1]]:{{.*}} remark: index check kept: {{.*}}(at[i]) [
  for (int i = 0; i < n; i++) table[at[i]] = i;
}

void written_before(int n, unsigned long k) {
  // CHECK: frequency.c:[[#@LINE+1]]:{{.*}} remark: index check kept: {{.*}}(k) [
  for (int i = table[k]; i < n; i++) touch(i);
}
