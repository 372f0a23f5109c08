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

/// `segments` + 1 points at equal distances along the path.
Path resample(const Path& path, int segments);

/// The part between two distances along the path.
Path slice(const Path& path, double from, double to);

struct Projection {
  double along = 0;         ///< m from the path's start to its nearest point
  double away = kInfinity;  ///< m from that point
};
Projection project(const Path& path, const Vec3& point);

}  // namespace raptor
