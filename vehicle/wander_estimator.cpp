#include "raptor/vehicle/wander_estimator.h"

#include <algorithm>
#include <utility>

namespace raptor {

namespace {

constexpr double kMemory = 10;    // s
constexpr double kLargest = 0.6;  // m/s; more is a twist that is missing, or in the wrong frame

}  // namespace

void WanderEstimator::observe(const Odometry& odometry) {
  constexpr double kLongestGap = 0.25;  // s
  constexpr double kSmoothing = 0.08;   // s, twice over, which tames the jitter of stamps and poses
  constexpr double kLasting = 0.3;      // s

  if (last_ && odometry.stamp == last_->stamp) return;
  const std::optional<Odometry> last = std::exchange(last_, odometry);
  const double dt = last ? odometry.stamp - last->stamp : 0;
  if (dt <= 0 || dt > kLongestGap) return;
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
  observed_ = std::min(observed_ + dt, kMemory);
  mean_square_ += (lasting_bias_.squaredNorm() / 3 - mean_square_) * (dt / observed_);
}

Vec3 WanderEstimator::velocityBias() const {
  return doubted_for_ > 0 ? Vec3::Zero() : clampNorm<3>(bias_, kLargest);
}

double WanderEstimator::level() const {
  constexpr double kSound = 0.055;  // m/s, from drift and jitter

  // The first seconds may be calm by chance, so they count for more.
  const double doubt = 1 + 1.5 * square(1 - observed_ / kMemory);
  const double seen = std::sqrt(doubt * mean_square_);
  return std::clamp(5 * (seen - kSound), 0.0, std::min(seen, kWorst));
}

}  // namespace raptor
