#pragma once

#include "raptor/bspline_opt/trajectory_problem.h"

namespace raptor {

/// The coordinates in which the solver moves a spline; the origin is the initial one.
///
/// Costs on third differences make raw control points so badly conditioned that L-BFGS barely moves them in a
/// replan's budget. These coordinates whiten an estimate of the Hessian, which is stiffer along the flight,
/// where the speed limit acts, than across it. The last one is the logarithm of the knot span.
class SplineVariables {
 public:
  SplineVariables(const TrajectoryProblem& problem, const BSpline<3>& initial);

  size_t size() const { return 3 * static_cast<size_t>(along_.size()) + 1; }

  const BSpline<3>& splineAt(const double* x);

  /// The gradient in these coordinates, of a cost on the spline that splineAt() last gave.
  void pullBack(const Cost<3>& cost, double* gradient) const;

 private:
  const BandMatrix& factor(int axis) const { return axis == 0 ? along_ : across_; }

  State<3> start_;
  BSpline<3> initial_;
  BSpline<3> spline_;
  Mat3 axes_;  ///< along the flight, to its left, up
  BandMatrix along_;
  BandMatrix across_;
  double span_scale_;
  std::vector<double> shifts_;
};

}  // namespace raptor
