#pragma once

#include <optional>

#include "raptor/bspline_opt/trajectory_problem.h"
#include "raptor/common/thread_pool.h"

namespace raptor {

struct Candidate {
  BSpline<3> spline;
  Path path;  ///< its trace
  double cost = kInfinity;
  double clearance = 0;
};

/// Path-guided optimisation: a warm-up and an optimisation for each guide, one a task, and one more from the
/// `incumbent`, which is favoured by `switch_margin` seconds.
std::vector<Candidate> optimizeAlongGuides(const TrajectoryProblem& problem, const std::vector<Path>& guides,
                                           const std::optional<BSpline<3>>& incumbent, double switch_margin,
                                           ThreadPool& pool);

/// The least ESDF value on `path`, leaving out the start, which a plan cannot help.
double clearanceOf(const TrajectoryProblem& problem, const Path& path);

/// The spline as a polyline, two points a span.
Path trace(const BSpline<3>& spline);

}  // namespace raptor
