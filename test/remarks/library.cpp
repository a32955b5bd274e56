// A check inside a system header is reported at the line that uses it.
// REQUIRES: libc++
// RUN: %clangxx -O2 -g -std=c++20 -stdlib=libc++ -fpass-plugin=%plugin -c %s -o %t.o \
// RUN:   -D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_FAST -Rpass-missed=symrange \
// RUN:   -foptimization-record-file=%t.yaml -fno-caret-diagnostics 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=remark:
// RUN: FileCheck %s --check-prefix=RECORD < %t.yaml
// RECORD: Origin: {{.*}}/span:{{[0-9]+}}
#include <span>

int two(std::span<int> s, size_t i, size_t j) {
  // CHECK: library.cpp:[[#@LINE+1]]:{{[0-9]+}}: remark: index check kept: needs i < s.size()
  int first = s[i];
  // CHECK: library.cpp:[[#@LINE+1]]:{{[0-9]+}}: remark: index check kept: needs j < s.size()
  return first + s[j];
}
