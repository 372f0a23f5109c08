#pragma once

#include "raptor/trajectory/bspline.h"
#include "raptor/trajectory/limits.h"

namespace raptor {

/// Makes the limits hold: follows the spline from `start`, span by span, with the nearest accelerations that
/// keep within them. A spline that is within the limits comes back unchanged.
///
/// The optimiser's penalties leave excesses of a percent or so. Stretching time would remove them, but would
/// also change the start state; this falls a few millimetres behind, and catches up where there is room.
///
/// In space, the jerk also changes by only so much from one span to the next, and from `start_jerk`. A jerk
/// is a rate of tilt, and one that is reversed at full strength, again and again, throws the attitude loop.
template <int Dim>
Curve<Dim> govern(const BSpline<Dim>& spline, double start_time, const State<Dim>& start,
                  const Limits& limits, const Vec<Dim>& start_jerk = Vec<Dim>::Zero());

}  // namespace raptor
