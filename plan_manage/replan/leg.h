#pragma once

#include "raptor/bspline_opt/spatial_costs.h"
#include "raptor/path_searching/visible_slopes.h"
#include "raptor/plan_manage/safety/envelope.h"

namespace raptor {

/// The stretch of the route that one replan covers.
struct Leg {
  Path path;  ///< from the vehicle to the target
  LocalTarget target;
  bool guided = false;  ///< whether the plan must keep to the side of things that `path` takes
  Path onward{};        ///< where the route goes on from a stop
};

VisibleSlopes visibleSlopesOf(const Envelope& envelope);

/// No faster than a turn within `radius` of the corner allows, or a stop at `to`.
double corneringSpeed(const Vec3& from, const Vec3& corner, const Vec3& to, double radius,
                      const Limits& limits);

/// The first `horizon` metres of `route`, which ends at the velocity `passing`, or as far as a stop on it. It
/// is shorter where the local planner, which takes the quickest way to its end, would cut a ramp short.
Leg legOf(const Path& route, const Vec3& passing, double to_stop, double horizon, const Envelope& envelope);

}  // namespace raptor
