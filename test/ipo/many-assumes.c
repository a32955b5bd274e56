// Each call in a long block knows the assumes before it, and not those after it.
// RUN: %clang -O1 -S -emit-llvm %s -o - | %opt -passes=symrange-ipo -S | FileCheck %s
unsigned long get(void);

#define TIMES4(a) a a a a
#define ONE(before, after)                                                                         \
  {                                                                                                \
    unsigned long x = get();                                                                       \
    before;                                                                                        \
    __builtin_assume(x < n);                                                                       \
    after;                                                                                         \
  }

static void early(unsigned long i, unsigned long n);
static void late(unsigned long i, unsigned long n);

void test(unsigned long n) { TIMES4(TIMES4(TIMES4(ONE(early(x, n), late(x, n))))) }

// CHECK-LABEL: define {{.*}} @early(
// CHECK: @llvm.trap
__attribute__((noinline)) static void early(unsigned long i, unsigned long n) {
  if (i >= n) __builtin_trap();
  get();
}

// CHECK-LABEL: define {{.*}} @late(
// CHECK-NOT: call void @llvm.trap
__attribute__((noinline)) static void late(unsigned long i, unsigned long n) {
  if (i >= n) __builtin_trap();
  get();
}
