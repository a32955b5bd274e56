// A five-point stencil over std::span.
#include "common.h"

#include <span>

[[gnu::noinline]] static void relax(std::span<const float> in, std::span<float> out, size_t width,
                                    size_t height) {
  for (size_t y = 1; y + 1 < height; y++)
    for (size_t x = 1; x + 1 < width; x++) {
      const size_t at = y * width + x;
      out[at] = 0.2F * (in[at] + in[at - 1] + in[at + 1] + in[at - width] + in[at + width]);
    }
}

int main() {
  const size_t width = unknown(200), height = unknown(150);
  auto a = random_values<float>(width * height, 100000, 4);
  auto b = a;
  for (int step = 0; step < 150; step++) {
    relax(a, b, width, height);
    a.swap(b);
  }
  print_checksum(mix(1, a));
}
