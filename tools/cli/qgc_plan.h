// QGroundControl's .plan files.
#pragma once

#include "raptor/common/geo_origin.h"
#include "raptor/common/mission_plan.h"

namespace raptor {

bool isQgcPlan(const std::string& path);

/// Without an `origin`, the plan's own home lies at `home`. Throws InputError, which names any item that has
/// no step to stand for it.
MissionPlan readQgcPlan(const std::string& path, const std::optional<GeoOrigin>& origin,
                        const Vec3& home = Vec3::Zero());

}  // namespace raptor
