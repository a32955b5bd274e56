// Sizes and elements have their public names, in either library.
// REQUIRES: libc++
// DEFINE: %{remarks} = env SYMRANGE_OPTIONS=no-version %clangxx -O2 -g -fstandalone-debug -std=c++20 \
// DEFINE:   -fpass-plugin=%plugin -Rpass-missed=symrange -fno-caret-diagnostics -c %s -o %t.o
// RUN: %{remarks} -stdlib=libc++ -D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_FAST 2>&1 | FileCheck %s
// RUN: %{remarks} -stdlib=libstdc++ -D_GLIBCXX_ASSERTIONS 2>&1 | FileCheck %s
#include <string>
#include <vector>

int gather(const std::vector<int> &values, const std::vector<unsigned> &order, size_t i) {
  // CHECK-DAG: :[[#@LINE+2]]:{{.*}} index check kept: needs i < order.size();
  // CHECK-DAG: :[[#@LINE+1]]:{{.*}} index check kept: needs order[i] < values.size(); {{.*}}data (order
  return values[order[i]];
}

int above(const std::vector<std::vector<int>> *rows, size_t i, size_t j) {
  // CHECK-DAG: :[[#@LINE+1]]:{{.*}} needs j < (*rows)[i - 1].size();
  return rows->data()[i - 1][j];
}

// CHECK-DAG: :[[#@LINE+1]]:{{.*}} index check kept: needs !v.empty();
int last(const std::vector<int> &v) { return v.back(); }

// CHECK-DAG: :[[#@LINE+1]]:{{.*}} index check kept: needs i <= s.size(); {{.*}}(s.size())
char letter(const std::string &s, size_t i) { return s[i]; }

// CHECK-DAG: :[[#@LINE+1]]:{{.*}} throw check kept: needs i < v.size();
int checked(const std::vector<int> &v, size_t i) { return v.at(i); }

// CHECK-DAG: :[[#@LINE+1]]:{{.*}} allocation check kept: needs n <= {{[0-9]+}};
std::vector<int> make(size_t n) { return std::vector<int>(n); }

// Here the start of one is taken from the end of another, which is no size.
void mixed(const std::vector<char> &a, const std::vector<char> &b, long n) {
  // CHECK-DAG: :[[#@LINE+1]]:{{.*}} needs n < a.end() - b.data();
  if (n >= a.end() - b.begin()) __builtin_trap();
}
