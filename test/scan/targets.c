// A scan reads past what the loop is bound to read only inside an object of known size, or inside a
// page where nothing finer protects memory. Where it runs, LLVM vectorises the loop.
// DEFINE: %{build} = %clang -O2 -fpass-plugin=%plugin -fsanitize=signed-integer-overflow -fsanitize-trap=all -S -emit-llvm %s -o -
// RUN: %{build} --target=x86_64-linux-gnu | FileCheck %s --check-prefixes=OBJECT,PAGE
// RUN: %{build} --target=i686-linux-gnu -msse2 | FileCheck %s --check-prefixes=OBJECT,PAGE
// RUN: %{build} --target=aarch64-linux-gnu | FileCheck %s --check-prefixes=OBJECT,PAGE
// RUN: %{build} --target=aarch64-linux-gnu -march=armv8.5-a+memtag | FileCheck %s --check-prefixes=OBJECT,NONE
// RUN: %{build} --target=aarch64-linux-android | FileCheck %s --check-prefixes=OBJECT,NONE
// RUN: %{build} --target=arm64-apple-macos | FileCheck %s --check-prefixes=OBJECT,NONE
// RUN: %{build} --target=aarch64-none-elf | FileCheck %s --check-prefixes=OBJECT,NONE
// RUN: %{build} --target=x86_64-linux-gnu -fsanitize=address | FileCheck %s --check-prefix=NONE --implicit-check-not='<4 x'
// RUN: %{build} --target=x86_64-linux-gnu -fsanitize=thread | FileCheck %s --check-prefix=NONE --implicit-check-not='<4 x'
// RUN: %{build} --target=x86_64-linux-gnu -fsanitize=memory | FileCheck %s --check-prefix=NONE --implicit-check-not='<4 x'
// RUN: %{build} --target=aarch64-linux-gnu -fsanitize=hwaddress | FileCheck %s --check-prefix=NONE --implicit-check-not='<4 x'

int table[500];

// OBJECT-LABEL: define {{.*}} @in_object(
// OBJECT: add {{.*}}<4 x i32>
int in_object(int n) {
  int s = 0;
  for (int i = 0; i < n; i++) s += table[i];
  return s;
}

// NONE-LABEL: define {{.*}} @sum(
// NONE-NOT: <4 x
// NONE: {{^}}}
// PAGE-LABEL: define {{.*}} @sum(
// PAGE: add {{.*}}<4 x i32>
int sum(const int *a, int n) {
  int s = 0;
  for (int i = 0; i < n; i++) s += a[i];
  return s;
}

// PAGE-LABEL: define {{.*}} @mix(
// PAGE: mul {{.*}}<4 x i32>
void mix(int *out, const int *in, int gain, int n) {
  for (int i = 0; i < n; i++) out[i] = (out[i] + in[i] * gain) >> 4;
}

// PAGE-LABEL: define {{.*}} @filter(
// PAGE: mul {{.*}}<{{[48]}} x i32>
void filter(short *out, const short *in, const short *taps, int count, int n) {
  for (int i = 0; i < n; i++) {
    int s = 0;
    for (int k = 0; k < count; k++) s += in[i + k] * taps[k];
    out[i] = (short)(s >> 15);
  }
}

// Its pages need not start where the address says.
// PAGE-LABEL: define {{.*}} @in_segment(
// PAGE-NOT: <4 x
// PAGE: {{^}}}
int in_segment(const int __attribute__((address_space(256))) *a, int n) {
  int s = 0;
  for (int i = 0; i < n; i++) s += a[i];
  return s;
}
