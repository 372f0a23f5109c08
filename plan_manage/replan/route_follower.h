#pragma once

#include "raptor/common/path.h"

namespace raptor {

/// Keeps the vehicle's place along a route that the global search has found.
class RouteFollower {
 public:
  explicit RouteFollower(Path route);

  /// The place only moves on, and not past a switchback until the vehicle has paused there: the way back may
  /// run close by, and only at rest is the view level. Returns whether it has just come to one.
  bool advance(const Vec3& here, bool has_paused);

  /// From the vehicle, by the corners that are left, to the end.
  Path ahead() const;
  /// The metres along that to the next switchback: a turn on a ramp, so sharp that the vehicle stops for it.
  double toSwitchback() const;
  double progress() const { return progress_; }
  /// How far the vehicle is from the route.
  double away() const { return away_; }

 private:
  size_t nextSwitchback() const;
  size_t nextCorner() const;

  Path route_;
  std::vector<double> alongs_;       ///< of each point
  std::vector<size_t> switchbacks_;  ///< those that are left, the last first
  Vec3 here_ = Vec3::Zero();
  double progress_ = 0;
  double away_ = 0;
};

}  // namespace raptor
