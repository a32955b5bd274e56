// A profile makes a rare function cold. A call of it that returns is still no check, and nor is a
// hook for coverage. A sanitizer's handler is one, with or without a profile.
// REQUIRES: compiler-rt
// RUN: %clang -O2 -fprofile-generate %s -o %t && env LLVM_PROFILE_FILE=%t.raw %t
// RUN: llvm-profdata merge -o %t.profile %t.raw
// DEFINE: %{compile} = %clang -O2 -fpass-plugin=%plugin -c %s -o %t.o
// RUN: %{compile} -fprofile-use=%t.profile
// RUN: %{compile} -DRARE=cold
// RUN: %{compile} -fsanitize-coverage=trace-pc-guard
// DEFINE: %{sanitize} = not %{compile} -fsanitize=signed-integer-overflow
// RUN: %{sanitize} 2>&1 | FileCheck %s
// RUN: %{sanitize} -fsanitize-minimal-runtime 2>&1 | FileCheck %s
// RUN: %{sanitize} -fprofile-use=%t.profile 2>&1 | FileCheck %s

// CHECK: error: {{.*}}symrange: {{.*}}check
#ifndef RARE
#define RARE
#endif

int seen;
__attribute__((noinline, RARE)) void note(int x) { seen += x; }

__attribute__((noinline, annotate("symrange.no_checks"))) int next(int x) {
  if (x == 12345) note(x);
  return x + 1;
}

int main(int count, char **words) {
  unsigned sum = 0;
  for (int i = 0; i < 1000; i++) sum += next(i * count);
  return !sum || !words;
}
