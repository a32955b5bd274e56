// Each cause, in the source's own words, once.
// RUN: env SYMRANGE_OPTIONS=no-version %clang -O2 -g -fpass-plugin=%plugin -Rpass-missed=symrange \
// RUN:   -fno-caret-diagnostics -c %s -o %t.o 2>&1 | FileCheck %s --implicit-check-not=remark:
#define NEED(c) do { if (!(c)) __builtin_trap(); } while (0)
typedef __SIZE_TYPE__ size_t;
struct row { int width, cells[8]; };
struct table { int *data; size_t len; struct row rows[4]; };
void touch(void);
size_t pick(void);

int off_by_one(const int *a, size_t i, size_t len) {
  if (i >= len) return 0;
  touch();
  // CHECK: kept.c:[[#@LINE+1]]:3: remark: check kept: needs i + 1 < len; known i < len; the known bound is off by one
  NEED(i + 1 < len);
  return a[i + 1];
}

int reloaded(struct table *t, size_t i) {
  if (i >= t->len) return 0;
  touch();
  // CHECK: kept.c:[[#@LINE+1]]:3: remark: check kept: needs i < t->len; known i < t->len'; t->len may change at the call at {{.*}}kept.c:[[#@LINE-1]]
  NEED(i < t->len);
  return t->data[i];
}

void stored_over(struct table *t, size_t n, char *out) {
  for (size_t i = 0; i < n; i++) {
    // CHECK: kept.c:[[#@LINE+1]]:5: remark: check kept: needs i < t->len; {{.*}}t->len may change at the store at {{.*}}kept.c:[[#@LINE+2]]
    NEED(i < t->len);
    out[i] = 1;
  }
}

int wraps(const int *a, unsigned i, unsigned n) {
  if (i + 4 > n) return 0;
  touch();
  // CHECK: kept.c:[[#@LINE+1]]:3: remark: check kept: needs i < n; known i + 4 <= n; i + 4 may wrap
  NEED(i < n);
  return a[i];
}

int negative(const int *a, int i, int n) {
  if (i >= n) return 0;
  touch();
  // CHECK: kept.c:[[#@LINE+1]]:3: remark: check kept: needs i < n; known i < n; i may be negative
  NEED((unsigned)i < (unsigned)n);
  return a[i];
}

int gathers(const int *a, size_t len, const size_t *index, size_t n) {
  int sum = 0;
  for (size_t i = 0; i < n; i++) {
    // CHECK: kept.c:[[#@LINE+1]]:5: remark: check kept: needs index[i] < len; depends on loaded data (index[i])
    NEED(index[i] < len);
    sum += a[index[i]];
  }
  return sum;
}

void member(const struct table *t, size_t r) {
  // CHECK: kept.c:[[#@LINE+1]]:3: remark: check kept: needs t->rows[r].width < 8; depends on loaded data (t->rows[r].width)
  NEED(t->rows[r].width < 8);
}

void called(size_t len) {
  // CHECK: kept.c:[[#@LINE+1]]:3: remark: check kept: needs pick() < len; depends on the result of a call (pick())
  NEED(pick() < len);
}

int overflows(int a, int b) {
  int sum;
  // CHECK: kept.c:[[#@LINE+1]]:3: remark: overflow check kept: needs a + b fits in i32; the operands may be large enough to wrap
  NEED(!__builtin_add_overflow(a, b, &sum));
  return sum;
}

int in_switch(int k, int *a) {
  // CHECK: kept.c:[[#@LINE+1]]:3: remark: check kept: needs k in {0, 1, 7}; depends on what the caller passes (k)
  switch (k) {
  case 0: return a[3];
  case 1: touch(); return 2;
  case 7: return a[1]++;
  default: __builtin_trap();
  }
}

// LLVM joins these two in a select, with one trap.
int merged(const int *a, size_t i, size_t j, size_t n) {
  // CHECK: kept.c:[[#@LINE+1]]:3: remark: check kept: needs i < n; depends on what the caller passes (i, n)
  NEED(i < n);
  // CHECK: kept.c:[[#@LINE+1]]:3: remark: check kept: needs j < n; known i < n; depends on what the caller passes (j, n)
  NEED(j < n);
  return a[i] + a[j];
}

// Unrolling makes four of it.
void unrolled(const size_t *index, size_t len) {
#pragma unroll
  for (int i = 0; i < 4; i++) {
    // CHECK: kept.c:[[#@LINE+1]]:5: remark: check kept: needs {{.*}} < len; depends on loaded data
    NEED(index[i] < len);
    touch();
  }
}
