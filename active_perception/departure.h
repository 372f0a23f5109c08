#pragma once

#include "raptor/bspline_opt/trajectory_problem.h"

namespace raptor {

/// Bends `spline` so that its first `reach` metres run along `forward`, the level unit vector that the sensor
/// faces. Close to the body, only that strip has been seen. A plan that leaves it must wait for the sensor to
/// turn, and one that keeps to it can gather speed meanwhile. With `holds_height`, any climb waits as well.
BSpline<3> departAlong(const TrajectoryProblem& problem, const BSpline<3>& spline, const Vec3& forward,
                       double reach, bool holds_height = false);

}  // namespace raptor
