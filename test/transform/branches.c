// A pipeline removes defensive branches that are dead, in functions without checks.
// DEFINE: %{emit} = %clang -O2 -fpass-plugin=%plugin -S -emit-llvm %s -o -
// RUN: %{emit} -Rpass=symrange 2>%t.said | FileCheck %s --check-prefixes=CHECK,GONE
// RUN: FileCheck %s --check-prefix=SAID < %t.said
// RUN: env SYMRANGE_OPTIONS=no-ipo %{emit} | FileCheck %s --check-prefixes=CHECK,GONE
// RUN: env SYMRANGE_OPTIONS=no-branches %{emit} | FileCheck %s --check-prefixes=CHECK,KEPT
// RUN: env SYMRANGE_OPTIONS=audit %{emit} | FileCheck %s --check-prefixes=AUDIT,CHECK,KEPT
// AUDIT: audit failed in search
#include <stddef.h>

// CHECK-LABEL: @search(
// GONE-NOT: -77
// KEPT: -77
long search(const int *a, size_t n, int key) {
  size_t lo = 0;
  size_t hi = n;
  while (lo < hi) {
    size_t mid = lo + (hi - lo) / 2;
    // SAID: branches.c:[[@LINE+1]]:{{.*}} dead branch removed
    if (mid >= n) return -77;
    if (a[mid] < key)
      lo = mid + 1;
    else
      hi = mid;
  }
  return (long)lo;
}

// CHECK-LABEL: @inclusive(
// CHECK: -77
long inclusive(const int *a, size_t n, int key) {
  size_t lo = 0;
  size_t hi = n;
  while (lo <= hi) {
    size_t mid = lo + (hi - lo) / 2;
    if (mid >= n) return -77;
    if (a[mid] < key)
      lo = mid + 1;
    else
      hi = mid - 1;
  }
  return (long)lo;
}

// The test that skips a loop stays, and so does a choice between two results.
// SAID-NOT: dead branch removed
void visit(int);
void never_empty(unsigned width, unsigned height, unsigned char channels) {
  if (!width || !height || channels < 3 || channels > 4 || height >= 400000000 / width) return;
  int length = (int)(width * height * channels);
  for (int i = 0; i < length; i += channels) visit(i);
}

unsigned share(unsigned total, unsigned parts, unsigned other) {
  if (!parts) return 0;
  unsigned each = total / parts;
  if (each * parts > total) return other / total;
  return each / other;
}
