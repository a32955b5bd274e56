// A search that stops early, in a span that is shorter than the loop's bound.
#include "../random.h"

#include <cstdio>
#include <span>
#include <vector>

__attribute__((noinline)) size_t agree(std::span<const int> a, std::span<const int> b,
                                       std::span<const int> c, size_t most) {
  size_t i = 0;
  while (i < most && a[i] + b[i] == c[i]) i++;
  return i;
}

int main() {
  std::vector<int> a(3000), b(3000), c(3000);
  volatile size_t most = 100000;
  for (size_t i = 0; i < 2900; i++) c[i] = (a[i] = next() % 99) + (b[i] = 1);
  c[2900] = -1;
  unsigned sum = 0;
  for (int round = 0; round < 2000; round++) sum += agree(a, b, c, most);
  std::printf("%u\n", sum);
}
