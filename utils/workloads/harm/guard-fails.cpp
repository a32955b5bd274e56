// The guard fails on valid input, so the slow copy runs. It must be as fast as it was.
#include "../random.h"

#include <cstdio>
#include <span>
#include <vector>

__attribute__((noinline)) void shade(std::span<const int> gains, size_t most, int *row,
                                     size_t width) {
  for (size_t i = 0; i < most && gains[i] != 0; i++) {
    int gain = gains[i];
    for (size_t x = 0; x < width; x++) row[x] ^= gain;
  }
}

int main() {
  std::vector<int> gains(51), row(64);
  volatile size_t most = 1000;
  for (int i = 0; i < 50; i++) gains[i] = 1 + next() % 99;
  unsigned sum = 0;
  for (int round = 0; round < 8000; round++)
    shade(gains, most, row.data(), row.size()), sum += row[3];
  std::printf("%u\n", sum);
}
