// The cost terms of the refinement. Each acts at one `phase`: a time on the spline, counted in spans.
#pragma once

#include "raptor/bspline_opt/cost.h"
#include "raptor/trajectory/limits.h"

namespace raptor {

/// Equations 7 to 13: be on the ray from the frontier point along the critical view direction, and far enough
/// from that point to stop. The paper's equations describe a whole line, and its Equation 13 has p(t_s) where
/// p(t_s) - p_f belongs.
struct ViewCost {
  static constexpr double kRayWidth = 0.05;  ///< m, delta_v

  Vec3 frontier;
  Vec3 direction;
  double reaction_distance;
  double weight;
  double phase = 0;

  /// The cost of being at `position` then, and its gradient.
  std::pair<double, Vec3> at(const Vec3& position) const;
  void add(const BSpline<3>& spline, Cost<3>& cost) const;
};

/// The worst-case test as a cost: at `phase`, be slow enough to stop within `room` of the spline's start.
/// Slowing early and gently is quicker, and far smoother, than flying the brake.
struct StoppingCost {
  Vec3 start;
  double room;
  Limits limits;
  double weight;
  double phase;

  void add(const BSpline<3>& spline, Cost<3>& cost) const;
};

}  // namespace raptor
