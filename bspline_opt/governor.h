#pragma once

#include "raptor/trajectory/bspline.h"
#include "raptor/trajectory/limits.h"

namespace raptor {

/// Makes the limits hold: follows the spline from `start`, span by span, with the nearest accelerations that
/// keep within them. A spline that is within the limits comes back unchanged.
///
/// The optimiser's penalties leave excesses of a percent or so. Stretching time would remove them, but would
/// also change the start state; this falls a few millimetres behind, and catches up where there is room.
template <int Dim>
Curve<Dim> govern(const BSpline<Dim>& spline, double start_time, const State<Dim>& start,
                  const Limits& limits);

}  // namespace raptor
