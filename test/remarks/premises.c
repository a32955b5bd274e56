// What a check is said to follow from does imply it, and does not merely repeat it.
// RUN: %clang -O2 -g -fsanitize=array-bounds -fsanitize-trap=all -fpass-plugin=%plugin \
// RUN:   -Rpass=symrange -fno-caret-diagnostics -c %s -o %t.o 2>&1 | FileCheck %s
typedef __SIZE_TYPE__ size_t;
int table[1000];
void send(const char *);

// The range of mid alone reaches 1499.
size_t search(int key) {
  size_t lo = 0, hi = 1000;
  while (lo < hi) {
    size_t mid = lo + (hi - lo) / 2;
    // CHECK-DAG: premises.c:[[#@LINE+1]]:{{.*}} mid < 1000 follows from {{lo <= 999, 1 <= hi <= 1000|lo < hi, 1 <= hi <= 1000, lo <= 999}} [
    if (table[mid] < key) lo = mid + 1;
    else hi = mid;
  }
  return lo;
}

// A range is a premise too, but not one that the tests make evident, such as w >= 1.
int cell(unsigned w, unsigned h, size_t x, size_t y) {
  // CHECK-DAG: premises.c:[[#@LINE+1]]:{{.*}} < 1000 follows from y < h, x < w, 1 <= w*h <= 1000 [
  return (size_t)w * h <= 1000 && x < w && y < h ? table[y * w + x] : 0;
}

void reply(const char *body, size_t head, size_t n) {
  char buf[256] = {0};
  if (head > 16 || n > sizeof buf - head) return;
  // CHECK-DAG: premises.c:[[#@LINE+1]]:{{.*}} n <= 256 - head follows from an earlier test of the same condition [
  __builtin___memcpy_chk(buf + head, body, n, __builtin_dynamic_object_size(buf + head, 0));
  send(buf);
}
