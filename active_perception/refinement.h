#pragma once

#include "raptor/active_perception/risk_costs.h"
#include "raptor/active_perception/visibility.h"
#include "raptor/bspline_opt/trajectory_problem.h"

namespace raptor {

/// Risk-aware refinement (Section VI): bends a trajectory so that the unknown space which it enters comes
/// into view while the vehicle can still stop short of it.
struct Refiner {
  const TrajectoryProblem& problem;
  const OccupancyGrid& grid;
  RefinementSettings settings;
  double body_margin;  ///< R_q
  double latency;      ///< s from a frame to the first command that can answer it
  double range;        ///< of the sensor

  struct Result {
    BSpline<3> spline;
    std::optional<ViewCost> view;  ///< the constraint that bent it, if one did
  };

  /// Equation 6, with latency and jerk: whether a vehicle at `time` could stop short of `frontier`.
  bool passesWorstCase(const BSpline<3>& spline, double time, const Vec3& frontier) const;

  /// Algorithm 3, cut off after a few rounds. A bend that would cost too much time or clearance is not made.
  Result bendToSee(const BSpline<3>& spline) const;

  /// Slows the trajectory if it is about to outrun the `room`, in metres along it, that has been seen.
  BSpline<3> slowToStop(const Result& bent, double room) const;
};

}  // namespace raptor
