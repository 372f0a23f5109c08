// The visibility status of a trajectory (Section VI-A). Times are the spline's own, from 0.
#pragma once

#include <optional>

#include "raptor/plan_env/map/esdf.h"
#include "raptor/trajectory/bspline.h"

namespace raptor {

struct TimedPoint {
  double time;
  Vec3 position;
};

/// t_f and p_f: where the trajectory first leaves the space that was seen to be free.
std::optional<TimedPoint> frontierPoint(const BSpline<3>& spline, const OccupancyGrid& grid);

/// psi of Equation 5: the least distance between a line of sight and any obstacle.
double visibilityLevel(const Esdf& esdf, const Vec3& from, const Vec3& to);

/// t_c and p_c: the place from which the frontier point stays visible, at `min_level` and within `range`.
/// Nothing if it is visible from the start.
std::optional<TimedPoint> criticalView(const BSpline<3>& spline, const Esdf& esdf, const TimedPoint& frontier,
                                       double min_level, double range);

}  // namespace raptor
