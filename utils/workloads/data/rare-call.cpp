// A call that seldom runs might change the vectors, so their sizes are loaded and tested every
// time.
#include "../random.h"

#include <cstdio>
#include <vector>

struct Series {
  std::vector<float> values, weights, limits;
  int outliers = 0;
};

static void count_outlier(Series &series) { series.outliers++; }
void (*volatile on_outlier)(Series &) = count_outlier;

__attribute__((noinline)) float score(Series &s, size_t n) {
  float sum = 0;
  for (size_t i = 0; i < n; i++) {
    float x = s.values[i] * s.weights[i];
    if (x > s.limits[i]) on_outlier(s);
    sum += x;
  }
  return sum;
}

int main() {
  Series s;
  volatile size_t n = 3000;
  for (size_t i = 0; i < n; i++)
    s.values.push_back(next() % 1000), s.weights.push_back(1), s.limits.push_back(997);
  unsigned sum = 0;
  for (int round = 0; round < 1000; round++) sum += (unsigned)score(s, n);
  std::printf("%u\n", sum);
}
