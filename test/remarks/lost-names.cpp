// Where names are lost, a remark says which flag brings them back, and makes none up. A check in an
// accessor has its call site.
// DEFINE: %{remarks} = %clangxx -O2 -fpass-plugin=%plugin -Rpass-missed=symrange \
// DEFINE:   -fno-caret-diagnostics -foptimization-record-file=%t.yaml -c %s -o %t.o
// RUN: %{remarks} 2>&1 | FileCheck %s --check-prefix=NONE
// RUN: %{remarks} -g -fno-standalone-debug 2>&1 | FileCheck %s --check-prefix=DECLARED
// RUN: %{remarks} -g -fstandalone-debug 2>&1 | FileCheck %s --implicit-check-not="names need"
// RUN: FileCheck %s --check-prefix=RECORD < %t.yaml
struct Grid {
  Grid();
  unsigned long rows, cols, size;
  void test(unsigned long row) const {
    if (row * cols >= size) __builtin_trap();
  }
};

// NONE: check kept: {{.*}}arg2{{.*}}; names need -g
// DECLARED: needs i*load(g + 8) < load(g + 16); {{.*}}member names need -fstandalone-debug
// CHECK: :[[#@LINE-6]]:{{.*}} needs i*g.cols < g.size; {{.*}}; called at lost-names.cpp:[[#@LINE+2]]
// RECORD: CallSite: {{.*}}lost-names.cpp:[[#@LINE+1]]
void use(const Grid &g, unsigned long i) { g.test(i); }

struct Value {
  struct {
    struct {
      int count;
    } middle;
  } outer;
  union {
    long whole;
    unsigned long natural;
    short small;
  } as;
};

void members(const Value *v) {
  // CHECK: needs v->outer.middle.count <= 8;
  if (v->outer.middle.count >= 9) __builtin_trap();
}

// Two members of the union would fit, so neither is named.
void ambiguous(const Value *v) {
  // CHECK: needs v->as <= 8;
  if (v->as.whole >= 9) __builtin_trap();
}

long pick(long, long);
namespace deep {
template <typename T> long next(T);
}

void called(long n) {
  // CHECK: needs next(...) < n;
  if (deep::next(n) >= n) __builtin_trap();
}

void chosen(long a, long b, long n, bool first) {
  // CHECK: needs value@[[#]] < n; {{.*}}some names were optimised away
  if ((first ? pick(a, 1) : deep::next(b)) >= n) __builtin_trap();
}
