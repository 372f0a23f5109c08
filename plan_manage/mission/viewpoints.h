// Places from which to see what holds the vehicle up.
#pragma once

#include "raptor/common/random.h"
#include "raptor/plan_manage/safety/envelope.h"
#include "raptor/plan_manage/safety/verifier.h"

namespace raptor {

/// A place that can be reached in a straight line through seen space, and that has a better view of `unseen`.
std::optional<Vec3> findViewpoint(const Vec3& here, const Vec3& unseen, const OccupancyGrid& grid,
                                  const Verifier& verifier, const Envelope& envelope, Random& random);

/// For a goal too steeply above or below to fly at, a place from which it is not; nothing if it is not now.
std::optional<Vec3> findStandOff(const Vec3& here, double yaw, const Vec3& goal, const OccupancyGrid& grid,
                                 const Verifier& verifier, const Envelope& envelope);

}  // namespace raptor
