#pragma once

#include "raptor/common/sensors.h"
#include "raptor/common/settings.h"

namespace raptor {

/// Watches how far the vehicle is from its command. A poor tracker gets a wider margin and a lower speed.
class TrackingMonitor {
 public:
  explicit TrackingMonitor(VehicleSettings settings) : settings_(std::move(settings)) {}

  void observe(double stamp, double error, double speed);
  void reset() { *this = TrackingMonitor(settings_); }

  double error() const { return error_; }
  bool isLost() const { return error_ > settings_.tracking_limit; }
  double margin() const;
  double speedCap() const { return speed_cap_; }

 private:
  VehicleSettings settings_;
  double stamp_ = -kInfinity;
  double error_ = 0;
  double peak_ = 0;  ///< of the error, fading
  double speed_cap_ = kInfinity;
};

}  // namespace raptor
