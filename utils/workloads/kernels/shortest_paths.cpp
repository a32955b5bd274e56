// Floyd and Warshall's shortest paths over a std::vector, with int indices.
#include "common.h"

[[gnu::noinline]] static void shorten(std::vector<int> &distance, int n) {
  for (int k = 0; k < n; k++)
    for (int i = 0; i < n; i++)
      for (int j = 0; j < n; j++) {
        const int through = distance[i * n + k] + distance[k * n + j];
        if (through < distance[i * n + j]) distance[i * n + j] = through;
      }
}

int main() {
  const size_t n = unknown(170);
  auto distance = random_values<int>(n * n, 1000, 3);
  shorten(distance, static_cast<int>(n));
  print_checksum(mix(1, distance));
}
