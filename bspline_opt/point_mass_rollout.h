#pragma once

#include "raptor/bspline_opt/trajectory_problem.h"

namespace raptor {

/// A point mass's flight along a guide, from the problem's start state and within its limits. A guide knows
/// nothing of momentum. An optimiser that starts on it at full speed trades the excess acceleration for a
/// short cut through an obstacle, and so leaves the class that the guide stood for.
class PointMassRollout {
 public:
  PointMassRollout(const TrajectoryProblem& problem, const Path& guide);

  double duration() const { return duration_; }
  const Path& path() const { return places_; }
  Vec3 position(double time) const { return pointAtIndex(places_, time / step_); }

 private:
  double step_;
  double duration_ = 0;
  Path places_;  ///< `step_` seconds apart
};

}  // namespace raptor
