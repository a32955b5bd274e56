// The checks of libstdc++ with _GLIBCXX_ASSERTIONS.
// RUN: %emit_c -std=c++20 -D_GLIBCXX_ASSERTIONS | %judge
#include <span>
#include <string_view>
#include <vector>

extern "C" {
size_t position(const std::vector<int> &v, int key) {
  size_t lo = 0, hi = v.size();
  while (lo < hi) { size_t mid = lo + (hi - lo) / 2; if (v[mid] < key) lo = mid + 1; else hi = mid; }
  return lo;
}

// The key is above every element.
size_t near_position(const std::vector<int> &v, int key) {
  size_t lo = 0, hi = v.size() + 1;
  while (lo < hi) { size_t mid = lo + (hi - lo) / 2; if (v[mid] < key) lo = mid + 1; else hi = mid; }
  return lo;
}

size_t compact(std::span<int> a) {
  size_t w = 0;
  for (size_t r = 0; r < a.size(); r++) if (a[r]) a[w++] = a[r];
  return w;
}

// No element is zero.
size_t near_compact(std::span<int> a) {
  size_t w = 0;
  for (size_t r = 0; r < a.size(); r++) if (a[r]) a[++w] = a[r];
  return w;
}

bool is_palindrome(std::string_view s) {
  if (s.empty()) return true;
  for (size_t i = 0, j = s.size() - 1; i < j; i++, j--) if (s[i] != s[j]) return false;
  return true;
}

bool near_is_palindrome(std::string_view s) {
  for (size_t i = 0, j = s.size() - 1; i < j; i++, j--) if (s[i] != s[j]) return false;
  return true;
}
}
