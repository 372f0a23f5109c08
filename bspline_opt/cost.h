#pragma once

#include "raptor/trajectory/bspline.h"

namespace raptor {

/// A running total of cost terms on a spline, with its gradient. Costs are in seconds, so that each weight
/// says how much flight time something is worth.
template <int Dim>
struct Cost {
  double value = 0;
  std::vector<Vec<Dim>> by_point;
  double by_knot_span = 0;

  void reset(const BSpline<Dim>& spline) {
    value = by_knot_span = 0;
    by_point.assign(spline.points.size(), Vec<Dim>::Zero());
  }

  /// Adds a gradient with respect to a blend of the four control points from `first`.
  void spread(int first, const std::array<double, 4>& weights, const Vec<Dim>& gradient) {
    for (int k = 0; k < 4; ++k) by_point[first + k] += weights[k] * gradient;
  }
};

}  // namespace raptor
