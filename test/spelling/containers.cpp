// The checks of hardened libc++.
// REQUIRES: libc++
// RUN: %emit_c -std=c++20 -stdlib=libc++ -D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_EXTENSIVE | %judge
#include <array>
#include <span>
#include <string_view>
#include <vector>

using std::size_t;
using std::span;

extern "C" {

size_t span_lower_bound(span<const int> a, int key) {
  size_t lo = 0, hi = a.size();
  while (lo < hi) { size_t mid = lo + (hi - lo) / 2; if (a[mid] < key) lo = mid + 1; else hi = mid; }
  return lo;
}

int vector_search(const std::vector<int> &a, int key) {
  if (a.size() > 1000000) return -1;
  int lo = 0, hi = static_cast<int>(a.size()) - 1;
  while (lo <= hi) { int mid = (lo + hi) / 2; if (a[mid] == key) return mid; if (a[mid] < key) lo = mid + 1; else hi = mid - 1; }
  return -1;
}

size_t vector_unique(std::vector<int> &a) {
  if (a.empty()) return 0;
  size_t w = 1;
  for (size_t r = 1; r < a.size(); r++) if (a[r] != a[w - 1]) a[w++] = a[r];
  return w;
}

void vector_reverse(std::vector<double> &a) {
  for (size_t i = 0, n = a.size(); i < n / 2; i++) std::swap(a[i], a[n - 1 - i]);
}

struct triple { int a, b, c; };
int vector_of_triples(const std::vector<triple> &v) {
  int s = 0;
  for (size_t i = v.size(); i-- > 1;) s += v[i].a - v[i - 1].c;
  return s;
}

bool view_palindrome(std::string_view s) {
  if (s.empty()) return true;
  for (size_t i = 0, j = s.size() - 1; i < j; i++, j--) if (s[i] != s[j]) return false;
  return true;
}

long span_chunks(span<const int> a) {
  if (!a.data()) return 0;
  long s = 0;
  for (size_t at = 0; a.size() - at >= 16; at += 16) s += a.subspan(at, 16)[15];
  return s;
}

long span_matrix(span<const int> m, size_t rows, size_t cols) {
  if (!m.data() || cols == 0 || rows > m.size() / cols) return 0;
  long s = 0;
  for (size_t r = 0; r < rows; r++) { auto row = m.subspan(r * cols, cols); for (size_t c = 0; c < cols; c++) s += row[c]; }
  return s;
}

void span_merge(span<int> out, span<const int> a, span<const int> b) {
  if (out.size() < a.size() || out.size() - a.size() < b.size()) return;
  size_t i = 0, j = 0, k = 0;
  while (i < a.size() && j < b.size()) out[k++] = a[i] < b[j] ? a[i++] : b[j++];
  while (i < a.size()) out[k++] = a[i++];
  while (j < b.size()) out[k++] = b[j++];
}

void vector_heapify(std::vector<int> &h, size_t i) {
  size_t n = h.size();
  while (i < n / 2) {
    size_t c = 2 * i + 1;
    if (c + 1 < n && h[c + 1] > h[c]) c++;
    if (h[i] >= h[c]) break;
    std::swap(h[i], h[c]);
    i = c;
  }
}

void vector_bubble(std::vector<int> &a) {
  for (size_t n = a.size(); n > 1; n--)
    for (size_t i = 0; i + 1 < n; i++) if (a[i] > a[i + 1]) std::swap(a[i], a[i + 1]);
}

int array_ring(span<const int> in) {
  std::array<int, 5> ring{};
  size_t at = 0;
  for (int x : in) { ring[at] += x; at = at == 4 ? 0 : at + 1; }
  return ring[at];
}

float span_fir(span<const float> x, span<const float> taps) {
  float s = 0;
  if (taps.empty()) return 0;
  for (size_t i = taps.size() - 1; i < x.size(); i++) for (size_t k = 0; k < taps.size(); k++) s += x[i - k] * taps[k];
  return s;
}

size_t view_fields(std::string_view s) {
  size_t total = 0, start = 0;
  for (size_t i = 0; i < s.size(); i++)
    if (s[i] == ',') { auto rest = s; rest.remove_prefix(start); total += rest[0]; start = i + 1; }
  return total;
}
}
