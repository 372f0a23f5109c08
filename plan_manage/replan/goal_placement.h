#pragma once

#include "raptor/plan_manage/safety/envelope.h"

namespace raptor {

/// Where to fly for a goal at `wanted`: there if it has room, or else the nearest place within `reach` that
/// has. A sensor shows only a thing's surface, and what lies behind that is mostly solid, so a place that was
/// seen to be free comes first, and then one towards `here`. The place that was chosen `before` stays unless
/// another is clearly better. Nothing if there is none.
std::optional<Vec3> placeGoal(const Vec3& wanted, const Vec3& before, const Vec3& here, double reach,
                              const OccupancyGrid& grid, const Envelope& envelope);

/// Whether `wanted` is probably inside something: seen from `here`, it lies close behind the face of a thing
/// that is broader than a pillar, and smaller than a wall. To make sure, the vehicle would have to fly right
/// round that.
bool seemsBuried(const Vec3& wanted, const Vec3& here, const OccupancyGrid& grid);

}  // namespace raptor
