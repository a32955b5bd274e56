// Exercises nanoflann: building a k-d tree over std::vector points, then nearest-neighbour queries.
#include <cstdint>
#include <cstdio>
#include <nanoflann.hpp>
#include <vector>

static volatile size_t count = 20000, axes = 4; // volatile: sizes are not compile-time constants

namespace {
struct Cloud {
  size_t dimensions;
  std::vector<float> coordinates;

  size_t kdtree_get_point_count() const { return coordinates.size() / dimensions; }
  float kdtree_get_pt(size_t point, size_t axis) const {
    return coordinates[point * dimensions + axis];
  }
  template <class Box> bool kdtree_get_bbox(Box & /*box*/) const { return false; }
};
} // namespace

int main() {
  uint32_t r = 29;
  auto randomise = [&](std::vector<float> &values) {
    for (float &value : values) {
      r = r * 1664525U + 1013904223U;
      value = static_cast<float>(r >> 16);
    }
  };
  Cloud cloud{axes, std::vector<float>(count * axes)};
  randomise(cloud.coordinates);
  using Tree =
      nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<float, Cloud>, Cloud>;
  const Tree tree(static_cast<int>(cloud.dimensions), cloud);
  std::vector<float> query(cloud.dimensions), distances(8);
  std::vector<uint32_t> nearest(distances.size());
  uint64_t sum = 1;
  for (int round = 0; round < 8000; round++) {
    randomise(query);
    tree.knnSearch(query.data(), nearest.size(), nearest.data(), distances.data());
    for (const uint32_t point : nearest) sum = sum * 31 + point;
  }
  std::printf("%016llx\n", static_cast<unsigned long long>(sum));
}
