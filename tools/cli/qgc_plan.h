// QGroundControl's .plan files.
#pragma once

#include "raptor/common/mission_plan.h"

namespace raptor {

/// Where a latitude and a longitude, in degrees, lie in a frame whose x is east and whose y is north. A
/// plan's heights count from there.
struct GeoOrigin {
  double latitude = 0;
  double longitude = 0;
  Vec3 place = Vec3::Zero();
};

bool isQgcPlan(const std::string& path);

/// Without an `origin`, the plan's own home lies at `home`. Throws InputError, which names any item that has
/// no step to stand for it.
MissionPlan readQgcPlan(const std::string& path, const std::optional<GeoOrigin>& origin,
                        const Vec3& home = Vec3::Zero());

}  // namespace raptor
