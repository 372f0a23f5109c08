#include "raptor/plan_manage/replan/route_follower.h"

namespace raptor {
namespace {

constexpr double kReached = 0.2;  // m

bool isSwitchback(const Path& route, size_t index, double along) {
  constexpr double kSharp = 1.9;  // rad
  constexpr double kRise = 0.15;  // m
  constexpr double kNear = 3;     // m
  const auto rises = [&](double offset) {
    return std::abs(pointAlong(route, along + offset).z() - route[index].z()) > kRise;
  };
  const Vec3 in = (route[index] - route[index - 1]).normalized();
  const Vec3 out = (route[index + 1] - route[index]).normalized();
  return in.dot(out) < std::cos(kSharp) && (rises(-kNear) || rises(kNear));
}

}  // namespace

RouteFollower::RouteFollower(Path route) : route_(std::move(route)), alongs_{0}, here_(route_.front()) {
  for (size_t i = 1; i < route_.size(); ++i)
    alongs_.push_back(alongs_.back() + (route_[i] - route_[i - 1]).norm());
  for (size_t i = route_.size() - 2; i > 0; --i) {
    if (isSwitchback(route_, i, alongs_[i])) switchbacks_.push_back(i);
  }
}

size_t RouteFollower::nextSwitchback() const {
  return switchbacks_.empty() ? route_.size() - 1 : switchbacks_.back();
}

bool RouteFollower::advance(const Vec3& here, bool has_paused) {
  constexpr double kNear = 3;  // m
  here_ = here;
  const size_t turn = nextSwitchback();
  const Projection place =
      project(slice(route_, progress_, std::min(progress_ + kNear, alongs_[turn])), here);
  progress_ += place.along;
  away_ = place.away;
  if (switchbacks_.empty() || (route_[turn] - here).head<2>().norm() > kReached ||
      alongs_[turn] > progress_ + 1 || !has_paused)
    return false;
  progress_ = alongs_[turn];
  switchbacks_.pop_back();
  return true;
}

/// One that is nearer than the vehicle is from the route would only make it swerve.
size_t RouteFollower::nextCorner() const {
  size_t corner = 1;
  while (corner < nextSwitchback() && alongs_[corner] < progress_ + std::max(kReached, away_)) ++corner;
  return corner;
}

Path RouteFollower::ahead() const {
  Path path{here_};
  path.insert(path.end(), route_.begin() + static_cast<ptrdiff_t>(nextCorner()), route_.end());
  return path;
}

double RouteFollower::toSwitchback() const {
  if (switchbacks_.empty()) return kInfinity;
  const size_t corner = nextCorner();
  return (route_[corner] - here_).norm() + alongs_[nextSwitchback()] - alongs_[corner];
}

}  // namespace raptor
