#pragma once

#include "raptor/common/random.h"
#include "raptor/uav_simulator/quadrotor.h"

namespace raptor {

/// simulator.cpp describes each.
struct EstimatorSettings {
  double drift = 0;
  double jitter = 0;
  double jump_at = -1;
  double jump_by = 0;
  double jump_yaw = 0;
  double wander = 0;
  bool origin_at_start = false;
  double localiser_error = 0.03;
};

/// Visual odometry. Its frame slides and turns against the world's with the distance flown, each of its
/// updates shakes it a little, and a reset moves it for good. Or an autopilot's filter, which wanders in a
/// hover too.
class Estimator {
 public:
  Estimator(const EstimatorSettings& settings, uint64_t seed, const Pose& start = {});

  /// The vehicle has flown for `dt` seconds to `truth`. `time` counts from the goal. Returns the shift of a
  /// reset, or zero.
  Vec3 advance(const RigidState& truth, double time, double dt);

  RigidState estimate(const RigidState& truth) const;
  /// Takes the true world to the estimator's frame as it is now.
  Pose frame() const { return {frame_.rotation, frame_.position + shake_ + wander_.position}; }
  /// The same, as a localiser finds it for a vehicle at the true `place`.
  Pose localise(const Vec3& place);

 private:
  /// The errors of a filter with a noisy IMU.
  struct Wander {
    Vec3 position = Vec3::Zero();
    Vec3 velocity = Vec3::Zero();
    Vec3 acceleration = Vec3::Zero();
    Vec3 angles = Vec3::Zero();
  };

  void wander(double dt);
  void move(const Vec3& pivot, const Vec3& shift, double yaw);
  Vec3 randomVector() { return Vec3{random_.normal(), random_.normal(), random_.normal()}; }

  EstimatorSettings settings_;
  Random random_;
  Random localiser_random_;
  Vec3 lean_;    ///< the direction of the drift
  double veer_;  ///< rad of yaw for each metre of drift
  Pose frame_;
  Vec3 shake_ = Vec3::Zero();
  Wander wander_;
  double compass_error_ = 0;  ///< rad; it lasts, and does not turn the positions
  double since_update_ = 0;
  bool jumped_ = false;
};

}  // namespace raptor
