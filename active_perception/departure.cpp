#include "raptor/active_perception/departure.h"

namespace raptor {

BSpline<3> departAlong(const TrajectoryProblem& problem, const BSpline<3>& spline, const Vec3& forward,
                       double reach, bool holds_height) {
  constexpr double kSlack = 0.03;  // m of height
  constexpr double kWeight = 150;  // s/m², for each control point
  const Vec3& start = problem.start.position;
  const Vec3 left = Vec3::UnitZ().cross(forward);
  size_t near = 0;
  while (near < spline.points.size() && (spline.points[near] - start).norm() < reach) ++near;

  return optimize(problem, spline, [&](const BSpline<3>& trial, Cost<3>& cost) {
    for (size_t i = 0; i < near; ++i) {
      const Vec3 offset = trial.points[i] - start;
      const bool is_held = holds_height && (spline.points[i] - start).norm() < 0.75 * reach;
      const double lift = is_held ? offset.z() - std::clamp(offset.z(), -kSlack, kSlack) : 0;
      const Vec3 astray =
          lift * Vec3::UnitZ() + left * left.dot(offset) + forward * std::min(forward.dot(offset), 0.0);
      cost.value += kWeight * astray.squaredNorm();
      cost.by_point[i] += 2 * kWeight * astray;
    }
  });
}

}  // namespace raptor
