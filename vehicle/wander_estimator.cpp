#include "raptor/vehicle/wander_estimator.h"

#include <algorithm>
#include <utility>

#include "raptor/vehicle/autopilot_profile.h"

namespace raptor {

namespace {

constexpr double kMemory = 10;             // s
constexpr double kLongestInterval = 0.25;  // s
constexpr double kLargest = 0.6;           // m/s; more is a twist that is missing, or in the wrong frame

/// The m/s that a sound estimate shows. Visual odometry drifts and jitters, and an autopilot's own filter
/// does neither. So a calm spell of such a filter is not taken for soundness.
double soundLevelOf(const AutopilotProfile& profile) {
  return profile.uses_mavros && !profile.has_own_frame ? 0.025 : 0.055;
}

}  // namespace

WanderEstimator::WanderEstimator(const Settings& settings)
    : is_doubted_(AutopilotProfile::of(settings).is_named),
      sound_(soundLevelOf(AutopilotProfile::of(settings))) {
  if (settings.vehicle.twist_frame == "none") doWithoutTwist();
}

void WanderEstimator::doWithoutTwist() {
  constexpr double kUntried = 0.085;     // m/s
  constexpr double kUntriedHover = 0.2;  // s of hover that this counts for
  if (std::exchange(has_twist_, false) && is_doubted_) addSample(square(kUntried), kUntriedHover);
}

void WanderEstimator::observe(const Odometry& odometry) {
  constexpr double kSmoothing = 0.08;  // s, twice over, which tames the jitter of stamps and poses
  constexpr double kLasting = 0.3;     // s

  if (!odometry.has_twist) doWithoutTwist();
  if (!has_twist_ || (last_ && odometry.stamp == last_->stamp)) return;
  const std::optional<Odometry> last = std::exchange(last_, odometry);
  const double dt = last ? odometry.stamp - last->stamp : 0;
  if (dt <= 0 || dt > kLongestInterval) return;
  const Vec3 bias =
      (odometry.velocity + last->velocity) / 2 - (odometry.pose.position - last->pose.position) / dt;
  rough_bias_ += (bias - rough_bias_) * (dt / (dt + kSmoothing));
  bias_ += (rough_bias_ - bias_) * (dt / (dt + kSmoothing));
  lasting_bias_ += (bias_ - lasting_bias_) * (dt / (dt + kLasting));
  doubted_for_ = lasting_bias_.norm() > kLargest ? kMemory : doubted_for_ - dt;
  if (doubted_for_ > 0) {
    mean_square_ = 0;
    return;
  }
  addSample(lasting_bias_.squaredNorm() / 3, dt);
}

void WanderEstimator::observeTracking(double stamp, double error, double speed) {
  constexpr double kHovering = 0.5;  // m/s
  constexpr double kSettling = 0.7;  // s
  const double dt = stamp - std::exchange(tracked_stamp_, stamp);
  if (has_twist_ || dt <= 0 || dt > kLongestInterval) return;
  hovered_for_ = speed < kHovering ? hovered_for_ + dt : 0;
  if (hovered_for_ > kSettling) addSample(square(error / kStray), dt);
}

void WanderEstimator::addSample(double squared, double dt) {
  observed_ = std::min(observed_ + dt, kMemory);
  mean_square_ += (squared - mean_square_) * (dt / observed_);
}

Vec3 WanderEstimator::velocityBias() const {
  return doubted_for_ > 0 ? Vec3::Zero() : clampNorm<3>(bias_, kLargest);
}

double WanderEstimator::level() const {
  // The first seconds may be calm by chance, so they count for more.
  const double doubt = 1 + 1.5 * square(1 - observed_ / kMemory);
  const double seen = std::sqrt(doubt * mean_square_);
  return std::clamp(5 * (seen - sound_), 0.0, std::min(seen, kWorst));
}

}  // namespace raptor
