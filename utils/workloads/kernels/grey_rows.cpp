// Image rows over std::span: RGB with a row stride, to grey.
#include "common.h"

#include <span>

[[gnu::noinline]] static void to_grey(std::span<const uint8_t> rgb, size_t stride,
                                      std::span<uint8_t> grey, size_t width, size_t height) {
  for (size_t y = 0; y < height; y++) {
    const auto row = rgb.subspan(y * stride, stride);
    for (size_t x = 0; x < width; x++)
      grey[y * width + x] = (77 * row[3 * x] + 150 * row[3 * x + 1] + 29 * row[3 * x + 2]) >> 8;
  }
}

int main() {
  const size_t width = unknown(250), height = unknown(120), stride = unknown(768);
  const auto rgb = random_values<uint8_t>(stride * height, 256, 7);
  std::vector<uint8_t> grey(unknown(width * height));
  for (int round = 0; round < 120; round++) to_grey(rgb, stride, grey, width, height);
  print_checksum(mix(1, grey));
}
