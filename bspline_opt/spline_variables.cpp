#include "raptor/bspline_opt/spline_variables.h"

namespace raptor {
namespace {

constexpr int kHeld = 3;  // control points that a boundary state fixes

}  // namespace

SplineVariables::SplineVariables(const TrajectoryProblem& problem, const BSpline<3>& initial)
    : start_(problem.start),
      initial_(initial),
      spline_(initial),
      axes_(rotationFromAngles(0, 0, bearing(initial.points.back() - initial.points.front()))),
      along_(initial.spans() - (problem.target.stops() ? kHeld : 0)),
      across_(along_.size()),
      shifts_(size()) {
  const double dt = initial.knot_span;
  const Limits& limits = problem.limits;
  const double feasibility = problem.settings.feasibility_weight;
  const double speed_stiffness = 2 * feasibility / (square(limits.velocity) * dt);
  const double acceleration_stiffness = feasibility / 2 / (square(limits.acceleration) * std::pow(dt, 3));
  const int after = problem.target.stops() ? kHeld : 0;
  for (BandMatrix* matrix : {&along_, &across_}) {
    matrix->addDifferences(3, 2 * problem.smoothness().jerk_weight / std::pow(dt, 5), kHeld, after);
    matrix->addDifferences(2, 0.1 * acceleration_stiffness, kHeld, after);  // it binds only here and there
    matrix->addDifferences(1, (matrix == &along_ ? 0.7 : 0.05) * speed_stiffness, kHeld, after);
    matrix->addDifferences(0, matrix == &along_ ? 0.1 : 2, kHeld, after);
    matrix->factorize();
  }
  span_scale_ = 1 / std::sqrt(2 * feasibility * initial.duration());
}

const BSpline<3>& SplineVariables::splineAt(const double* x) {
  std::copy_n(x, size(), shifts_.begin());
  for (int axis = 0; axis < 3; ++axis) factor(axis).solveUpper(&shifts_[axis], 3);
  for (ptrdiff_t i = 0; i < along_.size(); ++i) {
    spline_.points[kHeld + i] = initial_.points[kHeld + i] + axes_ * Eigen::Map<const Vec3>(&shifts_[3 * i]);
  }
  spline_.knot_span = initial_.knot_span * std::exp(span_scale_ * shifts_.back());
  spline_.startIn(start_);
  return spline_;
}

void SplineVariables::pullBack(const Cost<3>& cost, double* gradient) const {
  for (ptrdiff_t i = 0; i < along_.size(); ++i) {
    Eigen::Map<Vec3>(gradient + 3 * i) = axes_.transpose() * cost.by_point[kHeld + i];
  }
  for (int axis = 0; axis < 3; ++axis) factor(axis).solveLower(gradient + axis, 3);

  // The first three points move with the knot span, as BSpline::startIn() has it.
  const double dt = spline_.knot_span;
  const std::vector<Vec3>& g = cost.by_point;
  const double by_span = cost.by_knot_span + start_.velocity.dot(g[2] - g[0]) +
                         dt / 3 * start_.acceleration.dot(2 * g[0] - g[1] + 2 * g[2]);
  gradient[size() - 1] = by_span * dt * span_scale_;
}

}  // namespace raptor
