// Longest common subsequence: dynamic programming over a vector of vectors.
#include "common.h"

#include <algorithm>

[[gnu::noinline]] static int longest_common(const std::vector<char> &a,
                                            const std::vector<char> &b) {
  std::vector<std::vector<int>> best(a.size() + 1, std::vector<int>(b.size() + 1));
  for (size_t i = 1; i <= a.size(); i++)
    for (size_t j = 1; j <= b.size(); j++)
      best[i][j] =
          a[i - 1] == b[j - 1] ? best[i - 1][j - 1] + 1 : std::max(best[i - 1][j], best[i][j - 1]);
  return best[a.size()][b.size()];
}

int main() {
  std::vector<int> lengths;
  for (uint32_t seed = 0; seed < 20; seed++)
    lengths.push_back(
        longest_common(random_values<char>(300, 4, seed), random_values<char>(400, 4, seed + 100)));
  print_checksum(mix(1, lengths));
}
