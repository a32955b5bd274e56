// Hardened libc++ traps, and vector::at throws through frames with destructors.
// REQUIRES: libc++
// DEFINE: %{flags} = -std=c++20 -stdlib=libc++ -D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_EXTENSIVE
// RUN: %both_clang
// RUN: %compare -lc++ -lc++abi
#include "kernel.h"

#include <cstring>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

using ints = std::vector<int>;
using bytes = std::vector<uint8_t>;
using table = std::vector<ints>;
using view = std::span<int>;

struct witness { const long &value; ~witness() { observe(value); } };

// The containers are static, because a trap leaves the kernel by a long jump.
template <class T> static void fill(T &to, int *from, size_t length) { to.assign(from, from + length); }
static void fill(view &to, int *from, size_t length) { to = view(from, length); }
static void fill(table &to, int *from, size_t length) { to.assign(length < 30 ? length : 30, ints(from, from + 30)); }
template <class T> static void show(const T &all) { for (auto one : all) observe(one); }
static void show(const table &all) { for (const ints &row : all) show(row); }

template <class T> [[gnu::noinline, clang::optnone]]
static long call(long body(T &, T &, size_t, size_t), int *a, size_t na, int *b, size_t nb, size_t n, size_t k) {
  static T x, y;
  show(x);
  fill(x, a, na);
  fill(y, b, nb);
  start_counting();
  try { return body(x, y, n, k); } catch (const std::out_of_range &error) { caught(error.what(), strlen(error.what())); }
  return -1;
}

#define KERNEL(name, T, ...) \
  long body_##name(T &x, T &y, size_t n, size_t k) { long s = 0; __VA_ARGS__ return s; } \
  extern "C" long name(int *a, size_t na, int *b, size_t nb, size_t n, size_t k) { return call<T>(body_##name, a, na, b, nb, n, k); }
#define UP(i, n) for (size_t i = 0; i < (n); i++)

KERNEL(fast_add, ints, UP(i, n) x[i] += y[i];)
KERNEL(fast_at, ints, UP(i, n) x.at(i) = y.at(i + k);)
KERNEL(fast_at_unwinds, ints, witness last{s}; UP(i, n) s += x.at(i) * y.at(2 * i);)
KERNEL(fast_at_int, ints, for (int i = (int)n - 1; i >= 0; i--) x.at(i) = y.at(i);)
KERNEL(fast_other_size, ints, UP(i, y.size()) x[i] = y[i];)
KERNEL(fast_bytes, bytes, UP(i, n) x[i] = y[i] ^ 5;)
KERNEL(fast_bytes_size, bytes, UP(i, y.size()) x[i] += y[i];)
KERNEL(fast_bytes_own_size, bytes, UP(i, x.size()) x[i] += y[i];)
KERNEL(coarse_bytes_sometimes, bytes, UP(i, 3 * n) if (y[i] < 9) x[i] = 1;)
KERNEL(fast_bytes_at, bytes, UP(i, n) x.at(2 * i) = y.at(i);)
KERNEL(fast_bytes_grid, bytes, UP(i, n) UP(j, k) x[i * k + j] = y[j];)
KERNEL(fast_bytes_run, bytes, x[k] = 1; x[k + 1] = 2; x[k + 2] = 3; x[k + 3] = 4; x[k + 4] = 5; x[k + 5] = 6; x[k + 6] = 7; x[k + 7] = 8;)
KERNEL(fast_run_at, ints, witness last{s}; s += x.at(k); s += x.at(k + 1); s += x.at(k + 2); s += x.at(k + 3);)
KERNEL(fast_string, std::string, UP(i, n) s += x[i] == y[i];)
KERNEL(fast_row, table, UP(j, n) x[k][j] += y[0][j];)
KERNEL(fast_cells, table, UP(i, n) UP(j, n) x[k][j] += y[k][i];)
KERNEL(fast_int_size, ints, for (int i = 0; i < y.size(); i++) x[i] = y[i];)
KERNEL(fast_unsigned_size, ints, for (unsigned i = 0; i < y.size(); i++) x[i] = y[i];)
KERNEL(fast_stencil, view, n *= 2; for (size_t i = 1; i + 1 < n; i++) for (size_t j = 1; j + 1 < k + 5; j++) { size_t at = i * (k + 5) + j; x[at] = y[at - 1] + y[at + 1] + y[at - k - 5] + y[at + k + 5]; })
KERNEL(fast_stencil_reads, view, for (size_t i = 1; i + 1 < n; i++) for (size_t j = 1; j + 1 < k; j++) s += y[i * k + j - k] + y[i * k + j + k];)
KERNEL(fast_product, ints, UP(i, n) UP(l, k) { int scale = y[i * k + l]; UP(j, n) x[i * n + j] += scale * y[l * n + j]; })
KERNEL(fast_subspan, view, UP(i, n) { view row = x.subspan(i * 4, 4); row[0] = row[3]; })
KERNEL(kept_columns, table, UP(i, n) s += x[i][k];)
KERNEL(kept_growing, ints, UP(i, n) { s += x.at(i); if (s & 1) x.pop_back(); })
