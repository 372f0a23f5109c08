#pragma once

#include <optional>
#include <string>

#include "raptor/common/sensors.h"

namespace raptor {

/// Finds the steps that an estimator makes when it resets or closes a loop: a pose that is further from the
/// predicted one than the vehicle can have got.
class StepDetector {
 public:
  /// No estimator that is still in order steps further, in metres.
  static constexpr double kFarthestTrusted = 50;

  /// `twist_frame` is "world", "body" or "none".
  explicit StepDetector(std::string twist_frame) : twist_frame_(std::move(twist_frame)) {}

  struct Step {
    Pose change;      ///< takes coordinates from before it to those after it; it turns about z alone
    double distance;  ///< m by which the vehicle's position stepped
  };
  /// The step since the last message, if there was one. A message that is malformed, older than the last or
  /// wildly far off changes nothing, until several in a row agree.
  std::optional<Step> observe(const Odometry& odometry);

  /// The newest message that was believed, with its velocity in the world's frame.
  const std::optional<Odometry>& latest() const { return last_; }

 private:
  Step stepTo(const Odometry& odometry) const;
  bool isConvincing(const Odometry& stray);
  void remember(const Odometry& odometry, const Pose& change);

  std::string twist_frame_;
  std::optional<Odometry> last_;
  Vec3 pose_velocity_ = Vec3::Zero();  ///< from the poses alone
  bool has_pose_velocity_ = false;
  double yaw_rate_ = 0;
  std::optional<Odometry> stray_;  ///< the last message, if it was not believed
  int strays_ = 0;                 ///< in a row, that agree with each other
};

}  // namespace raptor
