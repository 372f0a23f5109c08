#include "raptor/plan_manage/tracking_monitor.h"

#include <algorithm>

namespace raptor {
namespace {

constexpr double kFading = 4;      // s, the time constant of the peak
constexpr double kSlowest = 0.5;   // m/s, below which speed is not what makes the error
constexpr double kRecovery = 0.1;  // by how much of itself the cap rises a second

}  // namespace

void TrackingMonitor::observe(double stamp, double error, double speed) {
  const double elapsed = std::clamp(stamp - stamp_, 0.0, 0.2);
  stamp_ = stamp;
  error_ = error;
  peak_ = std::max(error, peak_ * (1 - elapsed / kFading));
  // The error of a controller that lags grows with the speed: go no faster than keeps it tolerable.
  const double tolerable = std::max(settings_.tracking_limit / 4, settings_.tracking_margin);
  speed_cap_ *= 1 + kRecovery * std::max(elapsed, 1e-6);
  if (error > tolerable && speed > kSlowest) {
    speed_cap_ = std::min(speed_cap_, std::max(kSlowest, speed * tolerable / error));
  }
}

double TrackingMonitor::margin() const {
  return std::max(settings_.tracking_margin, std::min(peak_, settings_.tracking_limit / 3));
}

}  // namespace raptor
