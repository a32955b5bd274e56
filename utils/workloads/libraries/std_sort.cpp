// Exercises libc++ sort, stable_sort, nth_element, heaps and binary search, plus indexed vector and
// span loops.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <numeric>
#include <queue>
#include <span>
#include <vector>

static volatile size_t count = 100000; // volatile: sizes are not compile-time constants
using Vec = std::vector<uint32_t>;

[[gnu::noinline]] static void radix_sort(Vec &v) {
  Vec tmp(v.size());
  for (int shift = 0; shift < 32; shift += 8) {
    std::vector<size_t> start(257);
    for (size_t i = 0; i < v.size(); i++) start[(v[i] >> shift & 255) + 1]++;
    for (size_t b = 1; b < start.size(); b++) start[b] += start[b - 1];
    for (size_t i = 0; i < v.size(); i++) tmp[start[v[i] >> shift & 255]++] = v[i];
    v.swap(tmp);
  }
}

[[gnu::noinline]] static void insertion_sort(std::span<uint32_t> s) {
  for (size_t i = 1; i < s.size(); i++) {
    uint32_t x = s[i];
    size_t j = i;
    for (; j > 0 && s[j - 1] > x; j--) s[j] = s[j - 1];
    s[j] = x;
  }
}

[[gnu::noinline]] static void convolve(std::span<const uint32_t> in, std::span<const uint32_t> k,
                                       std::span<uint32_t> out) {
  for (size_t i = 0; i + k.size() <= in.size(); i++) {
    uint32_t acc = 0;
    for (size_t j = 0; j < k.size(); j++) acc += in[i + j] * k[j];
    out[i] = acc;
  }
}

int main() {
  size_t n = count;
  uint32_t r = 5;
  uint64_t sum = 1;
  auto mix = [&](const Vec &v) {
    for (size_t i = 0; i < v.size(); i += 7) sum = sum * 31 + v[i];
  };
  for (int round = 0; round < 3; round++) {
    Vec src(n);
    for (auto &x : src) x = (r = r * 1664525u + 1013904223u) >> 4;
    Vec v = src;
    std::sort(v.begin(), v.end(), [](uint32_t a, uint32_t b) { return a > b; });
    mix(v);
    Vec order(n);
    std::iota(order.begin(), order.end(), 0u);
    std::stable_sort(order.begin(), order.end(),
                     [&](uint32_t a, uint32_t b) { return src[a] < src[b]; });
    mix(order);
    v = src;
    std::nth_element(v.begin(), v.begin() + n / 2, v.end());
    sum += v[n / 2];
    std::priority_queue<uint32_t> heap;
    for (uint32_t x : src) {
      heap.push(x);
      if (heap.size() > 1000) {
        sum += heap.top();
        heap.pop();
      }
    }
    v = src;
    radix_sort(v);
    for (size_t i = 0; i < n; i += 4)
      sum += std::lower_bound(v.begin(), v.end(), src[i]) - v.begin();
    v = src;
    for (size_t i = 0; i + 64 <= n; i += 64) insertion_sort(std::span(v).subspan(i, 64));
    mix(v);
    convolve(src, std::span(order).first(n / 2000), v);
    mix(v);
  }
  std::printf("%016llx\n", (unsigned long long)sum);
}
