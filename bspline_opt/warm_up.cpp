#include "raptor/bspline_opt/warm_up.h"

#include "raptor/bspline_opt/point_mass_rollout.h"

namespace raptor {
namespace {

/// Accelerate, cruise, slow down: the quickest way to cover a distance between two speeds.
class SpeedProfile {
 public:
  SpeedProfile(double distance, double first, double last, const Limits& limits)
      : distance_(distance), rate_(0.85 * limits.acceleration), first_(std::min(first, limits.velocity)) {
    last = std::min(last, std::sqrt(square(first_) + 2 * rate_ * distance));
    const double peak = std::sqrt(rate_ * distance + (square(first_) + square(last)) / 2);
    top_ = std::max({std::min(peak, FeasibilityCost::kSpeedShare * limits.velocity), first_, 1e-3});
    rising_ = (top_ - first_) / rate_;
    const double falling = std::max(top_ - last, 0.0) / rate_;
    const double level = distance - rising_ * (first_ + top_) / 2 - falling * (top_ + last) / 2;
    cruising_ = std::max(level, 0.0) / top_;
    duration_ = rising_ + cruising_ + falling;
  }

  double duration() const { return duration_; }

  double distanceAt(double t) const {
    const double rise = std::min(t, rising_);
    const double fall = std::max(t - rising_ - cruising_, 0.0);
    return std::min(distance_,
                    rise * (first_ + rate_ * rise / 2) + (t - rise) * top_ - rate_ * square(fall) / 2);
  }

 private:
  double distance_;
  double rate_;
  double first_;
  double top_ = 0;
  double rising_ = 0;
  double cruising_ = 0;
  double duration_ = 0;
};

/// A spline that goes `distance` in `duration`, with its control points at `place(time)` and its ends set.
template <class Place>
BSpline<3> splineThrough(const TrajectoryProblem& problem, double distance, double duration,
                         const Place& place) {
  constexpr double kShortest = 0.3;  // s
  constexpr double kMostSpans = 400;
  const double spacing = problem.settings.point_spacing;
  const double speed = problem.limits.velocity;
  const double longest_span = std::clamp(spacing / speed / 2, 0.2, 0.4);  // s
  const double most = std::min(distance / std::min(spacing / 2, speed * longest_span) + 4, kMostSpans);
  const double spans =
      std::clamp(std::round(std::max(distance / spacing, duration / longest_span)), 6.0, std::max(6.0, most));
  const double stretch = std::max(1.0, kShortest / std::max(duration, 1e-6));
  BSpline<3> spline{std::vector<Vec3>(static_cast<size_t>(spans) + 3), std::max(duration, kShortest) / spans};
  const int last = spline.spans() + 2;
  for (int i = 1; i < last; ++i) spline.points[i] = place((i - 1) * spline.knot_span / stretch);
  spline.points[last] = 2 * spline.points[last - 1] - spline.points[last - 2];
  spline.startIn(problem.start);
  if (problem.target.stops()) spline.endAtRest(problem.target.position);
  return spline;
}

}  // namespace

BSpline<3> layAlong(const TrajectoryProblem& problem, const Path& guide) {
  const PointMassRollout flight(problem, guide);
  return splineThrough(problem, length(flight.path()), flight.duration(),
                       [&](double t) { return flight.position(t); });
}

BSpline<3> warmUp(const TrajectoryProblem& problem, const BSpline<3>& guide) {
  // Solved for the shifts from the guide's points, so the right-hand side is the band's force on those.
  const int after = problem.target.stops() ? 3 : 0;
  const int count = static_cast<int>(guide.points.size());
  BandMatrix hessian(count - 3 - after);
  hessian.addDifferences(2, 1, 3, after);
  hessian.addDifferences(0, problem.settings.guide_weight, 3, after);
  hessian.factorize();

  std::vector<Vec3> shifts(count, Vec3::Zero());
  for (int i = 0; i + 2 < count; ++i) {
    const Vec3 bend = guide.points[i] - 2 * guide.points[i + 1] + guide.points[i + 2];
    for (int k = 0; k < 3; ++k) shifts[i + k] -= kDifference[2][k] * bend;
  }
  for (int axis = 0; axis < 3; ++axis) {
    hessian.solveLower(shifts[3].data() + axis, 3);
    hessian.solveUpper(shifts[3].data() + axis, 3);
  }
  BSpline<3> spline = guide;
  for (int i = 3; i < count - after; ++i) spline.points[i] += shifts[i];
  return spline;
}

BSpline<3> carryOn(const TrajectoryProblem& problem, const BSpline<3>& previous, double elapsed) {
  const LocalTarget& target = problem.target;
  const double left = std::max(previous.duration() - elapsed, 0.0);
  const Vec3 end = previous.position(previous.duration());
  const double end_speed = previous.velocity(previous.duration()).norm();
  // A free end keeps its place beside the reference, and only moves on along it.
  const Vec3 forward = target.velocity.normalized();
  const Vec3 onward = target.stops() ? Vec3(target.position - end)
                                     : Vec3(forward * std::max(forward.dot(target.position - end), 0.0));
  const SpeedProfile profile(onward.norm(), end_speed, target.velocity.norm(), problem.limits);

  const double nudge = previous.knot_span;
  const auto place = [&](double t) {
    if (t >= left) return Vec3(end + onward.normalized() * profile.distanceAt(t - left));
    // A control point lies outside a bend by a sixth of the second difference.
    const auto at = [&](double shift) { return previous.position(elapsed + t + shift); };
    const bool inner = elapsed + t >= nudge && t + nudge <= left;
    return inner ? Vec3(at(0) - (at(-nudge) - 2 * at(0) + at(nudge)) / 6) : at(0);
  };
  Path route{problem.start.position};
  for (int i = 1; i <= 8; ++i) route.push_back(previous.position(elapsed + left * i / 8));
  return splineThrough(problem, length(route) + onward.norm(), left + profile.duration(), place);
}

}  // namespace raptor
