#pragma once

#include "raptor/active_perception/gaze_planner.h"
#include "raptor/active_perception/information_gain.h"
#include "raptor/common/thread_pool.h"
#include "raptor/trajectory/limits.h"

namespace raptor {

/// Where the vehicle will be, and what it would like to see from there.
struct YawProblem {
  double time;
  State<1> start;
  const Curve<3>& position;
  const Path& plan;              ///< runs on past the end of `position`, into unknown space
  std::optional<Vec3> frontier;  ///< the unseen place that keeps the vehicle from flying all of `plan`
  FieldOfView view;
  Limits limits;
  std::vector<GazeTarget> gaze_targets{};
};

/// Section VII: the yaws that reveal most, by a search of the layered graph, and a spline through them.
Curve<1> planActiveYaw(const YawProblem& problem, const OccupancyGrid& grid, const Esdf& esdf,
                       const YawSettings& settings, ThreadPool& pool);

/// Faces along the velocity, or at the frontier while too slow to have a direction.
Curve<1> planYawAlongVelocity(const YawProblem& problem);

/// Keeps the view on `point`, all along the problem's `position`.
Curve<1> planYawTowards(const YawProblem& problem, const Vec3& point);

/// Turns on the spot towards `yaw`, which is not wrapped.
Curve<1> planTurn(double time, const State<1>& start, double yaw, const Limits& limits);

}  // namespace raptor
