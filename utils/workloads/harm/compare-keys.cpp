// Long keys that nearly always differ in their first or second byte.
#include "../random.h"

#include <cstdio>
#include <vector>

using Bytes = std::vector<unsigned char>;

__attribute__((noinline)) int compare(const Bytes &keys, size_t a, size_t b, size_t width) {
  for (size_t i = 0; i < width; i++) {
    const int difference = keys[a * width + i] - keys[b * width + i];
    if (difference != 0) return difference;
  }
  return 0;
}

int main() {
  const volatile size_t width = 64;
  Bytes keys(1024 * width);
  for (unsigned char &byte : keys) byte = next() % 5;
  unsigned sum = 0;
  for (size_t a = 0; a < 1024; a++)
    for (size_t b = 0; b < a; b++) sum += compare(keys, a, b, width) < 0;
  std::printf("%u\n", sum);
}
