// Ways to come to rest within the limits on acceleration and jerk. They know nothing of obstacles.
#pragma once

#include "raptor/common/path.h"
#include "raptor/trajectory/limits.h"

namespace raptor {

/// The quick stop: swing the acceleration against the velocity, hold it, and let it go.
template <int Dim>
Curve<Dim> straightBrake(double time, const State<Dim>& from, const Limits& limits);

/// From rest to rest in a straight line.
Curve<3> straightMove(double time, const Vec3& from, const Vec3& to, const Limits& limits);

/// A longer stop that steers along `path`, and slows with the acceleration that steering leaves.
Curve<3> brakeAlong(const Path& path, double time, const State<3>& from, const Limits& limits);

}  // namespace raptor
