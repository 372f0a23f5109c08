#pragma once

#include <deque>

#include "raptor/common/settings.h"
#include "raptor/trajectory/curve.h"

namespace raptor {

/// Watches how far the vehicle is from its command. A poor tracker gets a wider margin and a lower speed. One
/// that only trails, as drag makes it, is still on the path that was verified, and needs no margin for that.
class TrackingMonitor {
 public:
  explicit TrackingMonitor(VehicleSettings settings, double max_acc = 0)
      : settings_(std::move(settings)), agility_(max_acc) {}

  void observe(double stamp, const Vec3& position, const State<3>& command);
  void reset() { *this = TrackingMonitor(settings_); }

  double error() const { return error_; }
  bool isLost() const { return error_ > settings_.tracking_limit; }
  double margin() const;
  double speedCap() const { return speed_cap_; }

 private:
  double distanceFromPath(const Vec3& position) const;

  VehicleSettings settings_;
  double agility_;  ///< m/s²
  double stamp_ = -kInfinity;
  double error_ = 0;
  double peak_ = 0;  ///< of the distance from the path, fading
  double speed_cap_ = kInfinity;
  std::deque<std::pair<double, Vec3>> path_;  ///< the last moments' commands
};

}  // namespace raptor
