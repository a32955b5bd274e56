// A one-dimensional convolution over std::span.
#include "common.h"

#include <span>

[[gnu::noinline]] static void convolve(std::span<const float> signal, std::span<const float> taps,
                                       std::span<float> out) {
  for (size_t i = 0; i < out.size(); i++) {
    float sum = 0;
    for (size_t k = 0; k < taps.size(); k++) sum += signal[i + k] * taps[taps.size() - 1 - k];
    out[i] = sum;
  }
}

int main() {
  const auto signal = random_values<float>(20000, 256, 5);
  const auto taps = random_values<float>(31, 16, 6);
  std::vector<float> out(unknown(signal.size() - taps.size() + 1));
  for (int round = 0; round < 15; round++) convolve(signal, taps, out);
  print_checksum(mix(1, out));
}
