// Ten columns, updated in runs of one to four rows: a guard has ten lengths to test, and the loop
// has no register to spare.
#include "../random.h"

#include <cstdio>
#include <vector>

struct Particles {
  std::vector<float> x, y, z, vx, vy, vz, fx, fy, fz, lightness;
};

__attribute__((noinline)) void advance(Particles &p, const std::vector<unsigned> &cell_ends,
                                       const std::vector<float> &steps) {
  size_t begin = 0;
  for (size_t cell = 0; cell < cell_ends.size(); cell++) {
    const size_t end = cell_ends[cell];
    const float step = steps[cell];
    for (size_t i = begin; i < end; i++) {
      const float push = step * p.lightness[i];
      p.x[i] += step * (p.vx[i] += push * p.fx[i]);
      p.y[i] += step * (p.vy[i] += push * p.fy[i]);
      p.z[i] += step * (p.vz[i] += push * p.fz[i]);
    }
    begin = end;
  }
}

int main() {
  std::vector<unsigned> cell_ends;
  unsigned count = 0;
  while (count < 1000) cell_ends.push_back(count += next() % 8 == 0 ? 4 : 1 + next() % 2);
  const std::vector<float> ones(count, 1), steps(cell_ends.size(), 0.125F);
  Particles p{ones, ones, ones, ones, ones, ones, ones, ones, ones, ones};
  for (int round = 0; round < 400; round++) advance(p, cell_ends, steps);
  std::printf("%.1f\n", p.x[3] + p.y[500] + p.z[999]);
}
