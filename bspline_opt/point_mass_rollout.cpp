#include "raptor/bspline_opt/point_mass_rollout.h"

#include <utility>

namespace raptor {
namespace {

/// A guide in short, equal steps, with the speed at which each can be taken.
class Course {
 public:
  Course(const Path& guide, double last_speed, const Limits& limits) {
    const double total = length(guide);
    const int count = std::clamp(static_cast<int>(total / 0.15), 1, 200);
    points_ = resample(guide, count);
    spacing_ = std::max(total / count, 1e-6);
    speeds_.assign(count + 1, last_speed);
    constexpr double kRounding = 1.2;  // m each way, over which a corner is rounded
    for (int i = count - 1; i >= 0; --i) {
      const Vec3 in = (points_[i] - at(std::max(i * spacing_ - kRounding, 0.0))).normalized();
      const Vec3 out = (at(i * spacing_ + kRounding) - points_[i]).normalized();
      const double turn = in.isZero() ? 0 : (out - in).norm();
      speeds_[i] = std::min({FeasibilityCost::kSpeedShare * limits.velocity,
                             std::sqrt(limits.acceleration * kRounding / (turn + 1e-6)),
                             std::sqrt(square(speeds_[i + 1]) + 1.6 * limits.acceleration * spacing_)});
    }
  }

  double total() const { return spacing_ * static_cast<double>(points_.size() - 1); }

  Vec3 at(double along) const { return pointAtIndex(points_, along / spacing_); }

  double speedAt(double along) const {
    const size_t i = stepAt(along);
    const double share = std::min(along / spacing_ - static_cast<double>(i), 1.0);
    return std::sqrt((1 - share) * square(speeds_[i]) + share * square(speeds_[i + 1]));
  }

  /// How far along `place` is, which has been `along` already.
  double progress(const Vec3& place, double along) const {
    for (size_t i = stepAt(along);; ++i) {
      const double past = (place - points_[i]).dot(points_[i + 1] - points_[i]) / spacing_;
      if (past < spacing_ || i + 2 == points_.size())
        return std::max(along, static_cast<double>(i) * spacing_ + past);
    }
  }

 private:
  size_t stepAt(double along) const {
    return std::min(static_cast<size_t>(along / spacing_), points_.size() - 2);
  }

  Path points_;
  std::vector<double> speeds_;
  double spacing_;
};

}  // namespace

PointMassRollout::PointMassRollout(const TrajectoryProblem& problem, const Path& guide)
    : step_(std::max(0.05, 0.1 / problem.limits.velocity)), places_{problem.start.position} {
  constexpr size_t kMostSteps = 400;
  const Limits& limits = problem.limits;
  const Course course(guide, problem.target.velocity.norm(), limits);
  const double response = std::max(0.15, step_);  // s in which a change of velocity is made
  const double end = course.total() - (problem.target.stops() ? 0.02 : 0);
  Vec3 velocity = problem.start.velocity;
  for (double along = 0; along < end && places_.size() < kMostSteps;) {
    const Vec3 place = places_.back();
    const double speed = velocity.norm();
    // It steers at a place a little further on, and slows while that is far off its heading.
    const Vec3 aim = (course.at(along + 0.3 + 0.25 * speed) - place).normalized();
    const double aligned = speed > 0 ? std::max(velocity.dot(aim) / speed, 0.0) : 1;
    const double allowed = std::max(course.speedAt(along + speed * response), 0.1 * limits.velocity);
    const double wanted = allowed * (0.3 + 0.7 * square(square(aligned)));
    const Vec3 change =
        clampNorm<3>((wanted * aim - velocity) / response, 0.95 * limits.acceleration) * step_;
    places_.push_back(place + (velocity + change / 2) * step_);
    velocity += change;
    const double before = std::exchange(along, course.progress(places_.back(), along));
    duration_ += step_ * (along > end ? (end - before) / (along - before) : 1);
  }
}

}  // namespace raptor
