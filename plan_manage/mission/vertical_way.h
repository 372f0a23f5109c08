// Whether the map leaves room to take off or to land.
#pragma once

#include <optional>
#include <string>

#include "raptor/plan_env/map/occupancy_grid.h"

namespace raptor {

/// A way straight up or down.
struct VerticalWay {
  double length = 0;
  std::optional<std::string> refusal;
};

/// Whether a known obstacle lies within `radius` of the vertical from `foot` up to the height `top`.
bool isColumnBlocked(const Vec3& foot, double top, double radius, const OccupancyGrid& grid);

/// From `place` down to ground that has been seen to be level and clear out to `radius`.
VerticalWay wayToSeenGround(const Vec3& place, double radius, const OccupancyGrid& grid);

}  // namespace raptor
