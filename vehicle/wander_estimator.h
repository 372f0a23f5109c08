#pragma once

#include <optional>

#include "raptor/common/sensors.h"
#include "raptor/common/settings.h"

namespace raptor {

/// Tells an estimate that wanders from a vehicle that lags. However a vehicle moves, a sound estimate's
/// position changes at the rate of its velocity. A filter with a noisy IMU keeps pulling its position back
/// instead, and the difference shows how wrong its velocity is, in a hover too. Odometry with no twist
/// shows no such difference, but a tracking error that lasts in a hover is no lag either.
class WanderEstimator {
 public:
  static constexpr double kWorst = 0.2;  ///< m/s, that level() gives
  /// Metres that the vehicle now and then strays from its command, for each m/s of level().
  static constexpr double kStray = 1.5;

  /// With no twist, a named autopilot counts as wandering until it has hovered.
  explicit WanderEstimator(const Settings& settings);

  /// The velocity is in the world's frame.
  void observe(const Odometry& odometry);
  /// The vehicle is `error` metres from a command that moves at `speed`.
  void observeTracking(double stamp, double error, double speed);
  /// For when the estimate steps.
  void interrupt() { last_.reset(); }

  /// The estimated velocity, less the rate at which the estimated position changes, over the last moment.
  /// Zero while the twist is too far off to be the one that the controller flies on.
  Vec3 velocityBias() const;
  /// The RMS of that on one axis over the last seconds, in m/s. It falls to 0 for as little as a sound
  /// estimate shows.
  double level() const;
  /// As much of level() as is surely the estimate's. An error in a hover may be the wind's or the
  /// autopilot's.
  double levelOfEstimate() const { return has_twist_ ? level() : 0; }

 private:
  void doWithoutTwist();
  void addSample(double squared, double dt);

  bool is_doubted_;
  double sound_;  ///< m/s
  bool has_twist_ = true;
  std::optional<Odometry> last_;
  Vec3 rough_bias_ = Vec3::Zero();
  Vec3 bias_ = Vec3::Zero();
  Vec3 lasting_bias_ = Vec3::Zero();
  double mean_square_ = 0;
  double observed_ = 0;     ///< s
  double doubted_for_ = 0;  ///< s
  double tracked_stamp_ = -kInfinity;
  double hovered_for_ = 0;  ///< s
};

}  // namespace raptor
