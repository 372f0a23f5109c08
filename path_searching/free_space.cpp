#include "raptor/path_searching/free_space.h"

namespace raptor {

std::optional<Vec3> FreeSpace::nearestTo(const Vec3& point, double reach) const {
  if (contains(point)) return point;
  std::optional<Vec3> nearest;
  double least = square(reach);
  VoxelBox::around(point, reach, esdf.resolution()).intersection(esdf.box()).forEach([&](const Voxel& voxel) {
    const Vec3 corner = cornerOf(voxel, esdf.resolution());
    const double cost = (corner - point).squaredNorm() + square(corner.z() - point.z());
    if (cost < least && contains(corner)) {
      least = cost;
      nearest = corner;
    }
  });
  return nearest;
}

bool FreeSpace::equivalent(const Path& a, const Path& b) const {
  // Obstacles are inflated by the clearance, so none fits between rungs that are this close. The rungs get a
  // voxel of slack, or a path that grazes an obstacle would differ from itself.
  const double length_a = length(a);
  const double length_b = length(b);
  const int rungs = static_cast<int>(std::max(length_a, length_b) / clearance) + 1;
  for (int i = 1; i < rungs; ++i) {
    const double share = static_cast<double>(i) / rungs;
    const double slackened = std::max(clearance - esdf.resolution(), esdf.resolution() / 2);
    if (!esdf.isClear(pointAlong(a, share * length_a), pointAlong(b, share * length_b), slackened))
      return false;
  }
  return true;
}

}  // namespace raptor
