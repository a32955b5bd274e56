// With a profile, only code that is hot gets proofs and copies. A promise holds wherever it is.
// REQUIRES: compiler-rt
// DEFINE: %{cc} = %clang -O2 -g -fsanitize=signed-integer-overflow -fsanitize-trap=all %s
// DEFINE: %{explain} = %{cc} -fpass-plugin=%plugin -Rpass=symrange -Rpass-missed=symrange -c -o %t.o
// RUN: %{cc} -fprofile-generate -o %t && env LLVM_PROFILE_FILE=%t.raw %t
// RUN: llvm-profdata merge -o %t.profile %t.raw
// RUN: %{explain} -fprofile-use=%t.profile 2>&1 | FileCheck %s --check-prefixes=CHECK,PROFILE
// RUN: %{cc} -fprofile-instr-generate -o %t && env LLVM_PROFILE_FILE=%t.raw %t
// RUN: llvm-profdata merge -o %t.profile %t.raw
// RUN: %{explain} -fprofile-instr-use=%t.profile 2>&1 | FileCheck %s --check-prefixes=CHECK,PROFILE
// RUN: %{explain} 2>&1 | FileCheck %s --check-prefixes=CHECK,PLAIN

#define APART __attribute__((noinline))

APART int hot_middle(int low, int high) {
  if (low < 0 || high < low) return 0;
  // CHECK-DAG: profile.c:[[@LINE+1]]:{{.*}} check removed
  return low + (high - low) / 2;
}

APART int cold_middle(int low, int high) {
  if (low < 0 || high < low) return 1;
  // PLAIN-DAG: profile.c:[[@LINE+2]]:{{.*}} check removed
  // PROFILE-DAG: profile.c:[[@LINE+1]]:{{.*}} kept: {{.*}} its function seldom runs
  return low + (high - low) / 2;
}

APART __attribute__((annotate("symrange.no_checks"))) int promised_middle(int low, int high) {
  if (low < 0 || high < low) return 2;
  // CHECK-DAG: profile.c:[[@LINE+1]]:{{.*}} check removed
  return low + (high - low) / 2;
}

APART void fill(int *often, int *seldom, int count, int rest, int first) {
  // CHECK-DAG: profile.c:[[@LINE+1]]:{{.*}} loop versioned
  for (int i = 0; i < count; i++) often[i] = first + 3 * i;
  // PLAIN-DAG: profile.c:[[@LINE+2]]:{{.*}} loop versioned
  // PROFILE-DAG: profile.c:[[@LINE+1]]:{{.*}} loop not versioned: the profile shows that it seldom
  for (int i = 0; i < rest; i++) seldom[i] = first + 3 * i;
}

int cells[1000000];

int main(int count, char **words) {
  fill(cells, cells, 1000000, 100, count);
  unsigned sum = cold_middle(count, 9) + promised_middle(count, 9);
  for (int i = 0; i < 1000000; i++) sum += hot_middle(i, cells[i]);
  return !sum || !words;
}
