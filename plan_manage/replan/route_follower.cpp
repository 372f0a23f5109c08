#include "raptor/plan_manage/replan/route_follower.h"

namespace raptor {
namespace {

struct FollowerTuning {
  double reached = 0.2;     ///< m from a switchback
  double sharp_turn = 1.9;  ///< rad, from which a turn on a ramp is a switchback
  double ramp_rise = 0.15;  ///< m of height beside a turn that make it one on a ramp
  double ramp_reach = 3;    ///< m along the route, to either side of that turn
  double search_reach = 3;  ///< m along the route, within which the vehicle's place is sought
};
constexpr FollowerTuning kFollowerTuning;

bool isSwitchback(const Path& route, size_t index, double along) {
  const auto rises = [&](double offset) {
    return std::abs(pointAlong(route, along + offset).z() - route[index].z()) > kFollowerTuning.ramp_rise;
  };
  const Vec3 in = (route[index] - route[index - 1]).normalized();
  const Vec3 out = (route[index + 1] - route[index]).normalized();
  return in.dot(out) < std::cos(kFollowerTuning.sharp_turn) &&
         (rises(-kFollowerTuning.ramp_reach) || rises(kFollowerTuning.ramp_reach));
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
  here_ = here;
  const size_t turn = nextSwitchback();
  const Projection place = project(
      slice(route_, progress_, std::min(progress_ + kFollowerTuning.search_reach, alongs_[turn])), here);
  progress_ += place.along;
  away_ = place.away;
  if (switchbacks_.empty() || (route_[turn] - here).head<2>().norm() > kFollowerTuning.reached ||
      alongs_[turn] > progress_ + 1 || !has_paused)
    return false;
  progress_ = alongs_[turn];
  switchbacks_.pop_back();
  return true;
}

/// One that is nearer than the vehicle is from the route would only make it swerve.
size_t RouteFollower::nextCorner() const {
  size_t corner = 1;
  while (corner < nextSwitchback() && alongs_[corner] < progress_ + std::max(kFollowerTuning.reached, away_))
    ++corner;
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
