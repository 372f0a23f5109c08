#pragma once

#include <deque>

#include "raptor/common/settings.h"
#include "raptor/trajectory/curve.h"

namespace raptor {

/// Watches how far the vehicle is from its command. A poor tracker gets a wider margin and a lower speed. One
/// that only trails, as drag makes it, is still on the path that was verified, and needs no margin for that.
/// Under a stock autopilot the cap starts low and the margin wide, until the vehicle shows that it follows.
class TrackingMonitor {
 public:
  explicit TrackingMonitor(const Settings& settings);

  /// `wander` is as WanderEstimator::level().
  void observe(double stamp, const Vec3& position, const State<3>& command, double wander);
  void reset();
  /// An unnamed controller that needs feed-forward may still be misjudged at its first sharp turn.
  void noteFeedForward() { needs_feed_forward_ = true; }

  double error() const { return error_; }
  bool isLost() const { return error_ > settings_.tracking_limit; }
  double margin() const { return marginFor(peak_); }
  /// What the margin will be once a passing error has faded.
  double calmMargin() const;
  double speedCap() const { return speed_cap_; }
  /// Whether an error has lowered the cap. If not, it is still rising from where it began.
  bool hasLagged() const { return has_lagged_; }

 private:
  double marginFor(double peak) const;
  double distanceFromPath(const Vec3& position) const;

  VehicleSettings settings_;
  double agility_;   ///< m/s²
  bool is_doubted_;  ///< until it has shown how it tracks
  bool needs_feed_forward_ = false;
  double stamp_ = -kInfinity;
  double error_ = 0;
  double wander_ = 0;
  double peak_ = 0;  ///< of the distance from the path, fading
  double speed_cap_ = kInfinity;
  bool has_lagged_ = false;
  std::deque<std::pair<double, Vec3>> path_;  ///< the last moments' commands
};

}  // namespace raptor
