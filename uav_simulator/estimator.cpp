#include "raptor/uav_simulator/estimator.h"

#include <utility>

namespace raptor {

Estimator::Estimator(const EstimatorSettings& settings, uint64_t seed, const Pose& start)
    : settings_(settings),
      random_(seed ^ 0xE57),
      localiser_random_(seed ^ 0x517E),
      lean_(heading(random_.uniform(-kPi, kPi))) {
  if (settings.origin_at_start)
    frame_ = Pose{start.rotation, {start.position.x(), start.position.y(), 0}}.inverse();
  lean_.z() = random_.uniform(-0.3, 0.3);
  lean_.normalize();
  veer_ = random_.uniform(-0.06, 0.06);
  constexpr double kCompassError = 1.3;  // rad at most, for each metre of `wander`
  if (settings.wander > 0) compass_error_ = settings.wander * random_.uniform(-kCompassError, kCompassError);
  for (int i = 0; i < 500; ++i) wander(0.02);  // it has been running for a while
}

Vec3 Estimator::advance(const RigidState& truth, double time, double dt) {
  constexpr double kUpdatePeriod = 0.1;  // s
  constexpr double kKept = 0.6;          // of the shake, from one update to the next
  const double drifted = settings_.drift * truth.velocity.norm() * dt;
  if (drifted > 0) move(truth.pose.position, drifted * lean_, drifted * veer_);
  const bool resets = settings_.jump_at >= 0 && time >= settings_.jump_at && !std::exchange(jumped_, true);
  Vec3 shift = (resets ? settings_.jump_by : 0) * heading(bearing(lean_));
  if (resets) move(truth.pose.position, shift, settings_.jump_yaw);
  wander(dt);
  since_update_ += dt;
  if (since_update_ < kUpdatePeriod) return shift;
  since_update_ = 0;
  shake_ = kKept * shake_ + std::sqrt(1 - square(kKept)) * settings_.jitter * randomVector();
  return shift;
}

/// Fitted to PX4 1.14.3 in its SIH simulator. The error of velocity swings as a damped oscillator that noise
/// drives. The position integrates it, and the fixes pull the position back.
void Estimator::wander(double dt) {
  constexpr double kFrequency = 1.3;        // rad/s, with a damping ratio of a half
  constexpr double kPullBack = 2.2;         // 1/s
  constexpr double kIntegrated = 1.2;       // of the velocity's error
  constexpr double kVelocityError = 2;      // m/s for each metre of `wander`
  constexpr double kAngleTime = 2;          // s
  const Vec3 angle_errors(0.2, 0.2, 0.55);  // rad for each metre
  if (settings_.wander == 0) return;
  Wander& error = wander_;
  const double drive = kVelocityError * settings_.wander * std::sqrt(2 * std::pow(kFrequency, 3) * dt);
  error.acceleration +=
      drive * randomVector() - dt * kFrequency * (error.acceleration + kFrequency * error.velocity);
  error.velocity += dt * error.acceleration;
  error.position += dt * (kIntegrated * error.velocity - kPullBack * error.position);
  error.angles +=
      settings_.wander * std::sqrt(2 * dt / kAngleTime) * angle_errors.cwiseProduct(randomVector()) -
      dt / kAngleTime * error.angles;
}

RigidState Estimator::estimate(const RigidState& truth) const {
  constexpr double kVelocityShake = 2;  // m/s for each metre of it
  Pose pose = frame() * truth.pose;
  if (settings_.wander > 0)
    pose.rotation =
        rotationFromAngles(wander_.angles.x(), wander_.angles.y(), wander_.angles.z() + compass_error_) *
        pose.rotation;
  return {pose, frame_.rotation * truth.velocity + kVelocityShake * shake_ + wander_.velocity,
          truth.angular_velocity};
}

Pose Estimator::localise(const Vec3& place) {
  constexpr double kYawError = 0.2;  // rad for each metre
  const auto error = [&] { return settings_.localiser_error * localiser_random_.normal(); };
  const Mat3 turn = rotationFromAngles(0, 0, kYawError * error()) * frame_.rotation;
  return {turn, frame() * place + Vec3{error(), error(), error()} - turn * place};
}

/// Shifts the estimate of the true point `pivot`, and turns the frame about it.
void Estimator::move(const Vec3& pivot, const Vec3& shift, double yaw) {
  const Vec3 image = frame_ * pivot + shift;
  frame_.rotation = rotationFromAngles(0, 0, bearing(frame_.rotation.col(0)) + yaw);
  frame_.position = image - frame_.rotation * pivot;
}

}  // namespace raptor
