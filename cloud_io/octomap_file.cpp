#include "raptor/cloud_io/octomap_file.h"

#include <octomap/OcTree.h>

namespace raptor {

std::optional<std::vector<Vec3>> readOctoMap(const std::string& path) {
  constexpr double kWidestPitch = 0.1;  // m
  constexpr double kMostPoints = 5e7;
  octomap::OcTree tree(kWidestPitch);
  if (!tree.readBinary(path)) return std::nullopt;
  const double pitch = tree.getResolution() / std::ceil(tree.getResolution() / kWidestPitch - 1e-6);
  std::vector<Vec3> points;
  for (auto leaf = tree.begin_leafs(); leaf != tree.end_leafs(); ++leaf) {
    if (!tree.isNodeOccupied(*leaf)) continue;
    const double across = std::round(leaf.getSize() / pitch);
    if (!(static_cast<double>(points.size()) + 6 * square(across) < kMostPoints)) return std::nullopt;
    const int last = static_cast<int>(across) - 1;
    const Vec3 first = Vec3(leaf.getX(), leaf.getY(), leaf.getZ()) - Vec3::Constant(last * pitch / 2);
    for (int x = 0; x <= last; ++x) {
      for (int y = 0; y <= last; ++y) {
        const bool is_on_a_side = std::min(x, y) == 0 || std::max(x, y) == last;
        for (int z = 0; z <= last; z += is_on_a_side ? 1 : last)
          points.emplace_back(first + pitch * Vec3(x, y, z));
      }
    }
  }
  return points;
}

}  // namespace raptor
