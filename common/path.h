// Polylines, addressed by distance along them.
#pragma once

#include <vector>

#include "raptor/common/geometry.h"

namespace raptor {

/// Never empty where a function takes one.
using Path = std::vector<Vec3>;

double length(const Path& path);

/// The point `distance` along the path, held at its ends.
Vec3 pointAlong(const Path& path, double distance);

/// The point at a fractional `index` of 0 or more. It runs straight on past the end.
inline Vec3 pointAtIndex(const Path& path, double index) {
  if (path.size() == 1) return path.front();
  const size_t i = std::min(static_cast<size_t>(index), path.size() - 2);
  return path[i] + (path[i + 1] - path[i]) * (index - static_cast<double>(i));
}

/// `segments` + 1 points at equal distances along the path.
Path resample(const Path& path, int segments);

/// The part between two distances along the path.
Path slice(const Path& path, double from, double to);

Path transformed(Path path, const Pose& pose);

struct Projection {
  double along = 0;         ///< m from the path's start to its nearest point
  double away = kInfinity;  ///< m from that point
};
Projection project(const Path& path, const Vec3& point);

}  // namespace raptor
