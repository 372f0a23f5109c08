#pragma once

#include "raptor/bspline_opt/cost.h"
#include "raptor/trajectory/limits.h"

namespace raptor {

/// The second term of Equation 17: pass through `yaws`, one every `spans_apart` spans after the start.
struct YawWaypointCost {
  const std::vector<double>& yaws;
  int spans_apart;
  double weight;

  void add(const BSpline<1>& spline, Cost<1>& cost) const;
};

/// A smooth yaw from `start` past `yaws`, which are `interval` seconds apart, and then to rest (Equation 17).
Curve<1> fitYaw(double time, const State<1>& start, const std::vector<double>& yaws, double interval,
                const Limits& limits);

}  // namespace raptor
