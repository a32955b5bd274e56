// Matrix product over flat std::vector storage.
#include "common.h"

[[gnu::noinline]] static void multiply(const std::vector<double> &a, const std::vector<double> &b,
                                       std::vector<double> &c, size_t rows, size_t inner,
                                       size_t cols) {
  for (size_t i = 0; i < rows; i++)
    for (size_t k = 0; k < inner; k++) {
      const double scale = a[i * inner + k];
      for (size_t j = 0; j < cols; j++) c[i * cols + j] += scale * b[k * cols + j];
    }
}

int main() {
  const size_t rows = unknown(120), inner = unknown(100), cols = unknown(140);
  const auto a = random_values<double>(rows * inner, 100, 1);
  const auto b = random_values<double>(inner * cols, 100, 2);
  std::vector<double> c(unknown(rows * cols));
  for (int round = 0; round < 10; round++) multiply(a, b, c, rows, inner, cols);
  print_checksum(mix(1, c));
}
