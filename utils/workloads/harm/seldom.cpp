// Checks on a path that seldom runs, into tables that are shorter than the line: they cost LLVM
// nothing, and a guard that covers them fails.
#include "../random.h"

#include <cstdio>
#include <span>
#include <vector>

__attribute__((noinline)) size_t width(std::span<const char> line, std::span<const int> tab_stops,
                                       std::span<int> tabs_seen) {
  size_t column = 0;
  for (size_t i = 0; i < line.size(); i++) {
    if (line[i] == '\t') {
      column += tab_stops[i];
      tabs_seen[i]++;
    } else {
      column++;
    }
  }
  return column;
}

int main() {
  std::vector<std::vector<char>> lines(500);
  for (std::vector<char> &line : lines) {
    line.assign(2 + next() % 20, 'x');
    if (next() % 16 == 0) line[next() % 2] = '\t';
  }
  const std::vector<int> tab_stops(8, 4);
  std::vector<int> tabs_seen(8);
  size_t sum = 0;
  for (int round = 0; round < 600; round++)
    for (const std::vector<char> &line : lines) sum += width(line, tab_stops, tabs_seen);
  std::printf("%zu %d\n", sum, tabs_seen[1]);
}
