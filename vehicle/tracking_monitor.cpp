#include "raptor/vehicle/tracking_monitor.h"

#include <algorithm>

#include "raptor/common/path.h"
#include "raptor/vehicle/autopilot_profile.h"
#include "raptor/vehicle/wander_estimator.h"

namespace raptor {
namespace {

constexpr double kFading = 3;          // s, the time constant of the peak
constexpr double kSlowest = 0.5;       // m/s, below which speed is not what makes the error
constexpr double kLongestLag = 0.5;    // s, beyond which trailing counts as straying
constexpr double kLagShare = 0.6;      // of its length that trailing weighs against the speed
constexpr double kUntriedSpeed = 2;    // m/s
constexpr double kUntriedError = 0.2;  // m
constexpr double kSurprise = 0.03;     // m more margin for a stock autopilot, whose errors come unannounced
constexpr double kUnlearned = 0.08;    // m more for a soft controller whose response is learned from nothing
// In metres for each m/s that the estimate wanders:
constexpr double kUsualError = 0.5;  // how far the vehicle strays from its command, in a hover too
constexpr double kMisplacement = 1;  // how far the estimate is off
constexpr double kRecovery =
    1;  // m/s by which the cap rises a second, if there is no error at all; more above 2.5 m/s²

}  // namespace

TrackingMonitor::TrackingMonitor(const Settings& settings)
    : settings_(settings.vehicle),
      agility_(settings.limits.max_acc),
      is_doubted_(AutopilotProfile::of(settings).is_named) {
  reset();
}

void TrackingMonitor::reset() {
  stamp_ = -kInfinity;
  error_ = 0;
  peak_ = is_doubted_ ? kUntriedError : 0;
  speed_cap_ = is_doubted_ ? kUntriedSpeed : kInfinity;
  has_lagged_ = false;
  path_.clear();
}

void TrackingMonitor::observe(double stamp, const Vec3& position, const State<3>& command, double wander) {
  const double elapsed = std::clamp(stamp - stamp_, 0.0, 0.2);
  stamp_ = stamp;
  path_.emplace_back(stamp, command.position);
  while (path_.size() > 2 && path_[1].first < stamp - kLongestLag) path_.pop_front();
  error_ = (position - command.position).norm();
  const double speed = command.velocity.norm();
  wander_ = wander;
  const double astray = error_ > settings_.tracking_margin ? distanceFromPath(position) : error_;
  peak_ = std::max(astray, peak_ * (1 - elapsed / kFading));

  // Both errors grow with the speed: go no faster than keeps them tolerable.
  const double tolerable =
      std::max(settings_.tracking_limit / 3, settings_.tracking_margin) + WanderEstimator::kStray * wander_;
  const double excess = std::max(astray, kLagShare * error_) / tolerable;

  if (speed > kSlowest || speed_cap_ < kUntriedSpeed || !is_doubted_)
    speed_cap_ += kRecovery * std::max(1.0, agility_ / 2.5) * std::max(1 - excess, 0.0) * elapsed;
  if (excess > 1 && speed > kSlowest) {
    speed_cap_ = std::max(kSlowest, std::min(speed_cap_, speed) * (1 - (excess - 1) * 2 * elapsed));
    has_lagged_ = true;
  }
}

double TrackingMonitor::distanceFromPath(const Vec3& position) const {
  Path path;
  for (const auto& moment : path_) path.push_back(moment.second);
  return project(path, position).away;
}

/// Under a wandering estimate the next large error may come at any time, so the margin does not fade below
/// it.
double TrackingMonitor::marginFor(double peak) const {
  const double surprise = is_doubted_ ? kSurprise : needs_feed_forward_ ? kUnlearned : 0;
  const double least = settings_.tracking_margin + surprise + kUsualError * wander_;
  return std::max(least, std::min(peak, settings_.tracking_limit)) + kMisplacement * wander_;
}

double TrackingMonitor::calmMargin() const {
  constexpr double kUnrest = 0.06;  // m
  return std::min(margin(), marginFor(0) + kUnrest);
}

}  // namespace raptor
