#pragma once

#include <optional>

#include "raptor/common/sensors.h"

namespace raptor {

/// Tells an estimate that wanders from a vehicle that lags. However a vehicle moves, a sound estimate's
/// position changes at the rate of its velocity. A filter with a noisy IMU keeps pulling its position back
/// instead, and the difference shows how wrong its velocity is, in a hover too.
class WanderEstimator {
 public:
  static constexpr double kWorst = 0.2;  ///< m/s, that level() gives

  /// The velocity is in the world's frame, and must not have been worked out from the poses.
  void observe(const Odometry& odometry);
  /// For when the estimate steps.
  void interrupt() { last_.reset(); }

  /// The estimated velocity, less the rate at which the estimated position changes, over the last moment.
  /// Zero while the twist is too far off to be the one that the controller flies on.
  Vec3 velocityBias() const;
  /// The RMS of that on one axis over the last seconds, in m/s. It falls to 0 for as little as a sound
  /// estimate shows.
  double level() const;

 private:
  std::optional<Odometry> last_;
  Vec3 rough_bias_ = Vec3::Zero();
  Vec3 bias_ = Vec3::Zero();
  Vec3 lasting_bias_ = Vec3::Zero();
  double mean_square_ = 0;
  double observed_ = 0;     ///< s
  double doubted_for_ = 0;  ///< s
};

}  // namespace raptor
