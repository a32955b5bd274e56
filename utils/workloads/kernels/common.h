// Input and checksum for the C++ kernels. Both are free of checks and cheap beside the kernel.
#ifndef KERNELS_COMMON_H
#define KERNELS_COMMON_H

#include <cstdint>
#include <cstdio>
#include <vector>

/// Hides a size from the optimiser.
inline size_t unknown(size_t size) {
  const volatile size_t hidden = size;
  return hidden;
}

/// `count` pseudo-random whole numbers below `limit`.
template <class T> std::vector<T> random_values(size_t count, uint32_t limit, uint32_t seed) {
  std::vector<T> values(unknown(count));
  for (T &value : values) {
    seed = seed * 1664525U + 1013904223U;
    value = static_cast<T>((seed >> 8) % limit);
  }
  return values;
}

template <class T> uint64_t mix(uint64_t sum, const std::vector<T> &values) {
  for (const T value : values) sum = sum * 31 + static_cast<uint64_t>(value);
  return sum;
}

inline void print_checksum(uint64_t sum) {
  std::printf("%016llx\n", static_cast<unsigned long long>(sum));
}

#endif
