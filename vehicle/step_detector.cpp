#include "raptor/vehicle/step_detector.h"

#include "raptor/vehicle/pose_history.h"

namespace raptor {
namespace {

/// How far the vehicle can be from where it was predicted `elapsed` seconds ago. An estimator's ordinary
/// corrections are smaller, and so is what a stamp that is a little off does at `speed`.
double reachableDistance(double elapsed, double speed) {
  constexpr double kCorrection = 0.12;  // m
  constexpr double kStampError = 0.01;  // s
  constexpr double kVelocityError = 1;  // m/s
  constexpr double kAcceleration = 12;  // m/s²
  return kCorrection + kStampError * speed + (kVelocityError + kAcceleration * elapsed / 2) * elapsed;
}

double reachableTurn(double elapsed) {
  constexpr double kTurnCorrection = 0.1;  // rad
  constexpr double kRateError = 2;         // rad/s
  constexpr double kYawAcceleration = 20;  // rad/s²
  return kTurnCorrection + (kRateError + kYawAcceleration * elapsed / 2) * elapsed;
}

}  // namespace

std::optional<StepDetector::Step> StepDetector::observe(const Odometry& odometry) {
  if (faultOf(odometry, twist_frame_)) return std::nullopt;
  if (!last_) {
    remember(odometry, Pose());
    return std::nullopt;
  }
  const bool is_old = odometry.stamp < last_->stamp;
  if (is_old && !isConvincing(odometry)) return std::nullopt;
  if (is_old ||
      (stray_ && stray_->stamp < last_->stamp)) {  // across a clock that went back, nothing can be predicted
    last_.reset();
    return observe(odometry);
  }
  // Without a twist, it takes two poses to predict a third.
  const bool is_second = twist_frame_ == "none" && !has_pose_velocity_ && !faultBetween(*last_, odometry);
  const Step step = is_second ? Step{Pose(), 0} : stepTo(odometry);
  if (step.distance > kFarthestTrusted && !isConvincing(odometry)) return std::nullopt;
  remember(odometry, step.change);
  return step.distance > 0 || !step.change.rotation.isIdentity() ? std::optional(step) : std::nullopt;
}

StepDetector::Step StepDetector::stepTo(const Odometry& odometry) const {
  const double elapsed = odometry.stamp - last_->stamp;
  const Vec3& position = odometry.pose.position;
  // A twist that is given in the wrong frame must not make a step of every message.
  const Vec3 by_twist = last_->pose.position + elapsed * last_->velocity;
  const Vec3 by_poses = last_->pose.position + elapsed * pose_velocity_;
  const double reachable =
      reachableDistance(elapsed, std::max(last_->velocity.norm(), pose_velocity_.norm()));
  const bool moved = std::min((position - by_twist).norm(), (position - by_poses).norm()) > reachable;
  const double turn =
      wrapAngle(yawBetween(last_->pose.rotation, odometry.pose.rotation) - elapsed * yaw_rate_);
  const bool turned = std::abs(turn) > reachableTurn(elapsed) / (moved ? 4 : 1);
  if (!moved && !turned) return {Pose(), 0};

  const Mat3 rotation = rotationFromAngles(0, 0, turned ? turn : 0);
  return {{rotation, position - rotation * by_twist}, (position - by_twist).norm()};
}

bool StepDetector::isConvincing(const Odometry& stray) {
  constexpr int kConvincingStrays = 3;
  const bool agrees = stray_ && stray.stamp > stray_->stamp && !faultBetween(*stray_, stray);
  strays_ = agrees ? strays_ + 1 : 1;
  stray_ = stray;
  return strays_ >= kConvincingStrays;
}

void StepDetector::remember(const Odometry& odometry, const Pose& change) {
  constexpr double kSmoothing = 0.04;  // s, which tames the pose's noise at a high rate
  has_pose_velocity_ = last_.has_value();
  if (!last_) {
    pose_velocity_.setZero();
    yaw_rate_ = 0;
  } else {
    const Pose before = change * last_->pose;
    const double elapsed = odometry.stamp - last_->stamp;
    const double span = std::max(elapsed, kSmoothing);
    pose_velocity_ = change.rotation * pose_velocity_;
    pose_velocity_ += (odometry.pose.position - before.position - elapsed * pose_velocity_) / span;
    yaw_rate_ += (yawBetween(before.rotation, odometry.pose.rotation) - elapsed * yaw_rate_) / span;
  }
  last_ = odometry;
  if (twist_frame_ == "body") last_->velocity = odometry.pose.rotation * odometry.velocity;
  if (twist_frame_ == "none") last_->velocity = pose_velocity_;
  stray_.reset();
}

}  // namespace raptor
