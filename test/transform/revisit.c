// A counter whose overflow check goes late, after LLVM's loop passes, is still widened.
// RUN: env SYMRANGE_OPTIONS=no-version %clang -O2 -fpass-plugin=%plugin -S -emit-llvm %s -o - \
// RUN:   -fsanitize=signed-integer-overflow -fsanitize-trap=all -fno-unroll-loops -fno-vectorize \
// RUN:   | FileCheck %s --implicit-check-not=with.overflow
// REQUIRES: x86_64

static const unsigned char steps[4] = {1, 2, 3, 4};

// CHECK-LABEL: @gather(
// CHECK-NOT: phi i32
// CHECK: phi i64
// CHECK-NOT: phi i32
// CHECK: !"symrange.eased"
void gather(float *out, const float *in, unsigned kind, unsigned short count) {
  int step = steps[kind & 3];
  for (int i = 0; i < count; i++) out[i] = in[i * step * step * 1000];
}
