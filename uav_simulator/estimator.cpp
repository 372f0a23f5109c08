#include "raptor/uav_simulator/estimator.h"

#include <utility>

namespace raptor {

Estimator::Estimator(const EstimatorSettings& settings, uint64_t seed)
    : settings_(settings), random_(seed ^ 0xE57), lean_(heading(random_.uniform(-kPi, kPi))) {
  lean_.z() = random_.uniform(-0.3, 0.3);
  lean_.normalize();
  veer_ = random_.uniform(-0.06, 0.06);
}

void Estimator::advance(const RigidState& truth, double time, double dt) {
  constexpr double kUpdatePeriod = 0.1;  // s
  constexpr double kKept = 0.6;          // of the shake, from one update to the next
  const double drifted = settings_.drift * truth.velocity.norm() * dt;
  if (drifted > 0) move(truth.pose.position, drifted * lean_, drifted * veer_);
  if (settings_.jump_at >= 0 && time >= settings_.jump_at && !std::exchange(jumped_, true))
    move(truth.pose.position, settings_.jump_by * heading(bearing(lean_)), settings_.jump_yaw);
  since_update_ += dt;
  if (since_update_ < kUpdatePeriod) return;
  since_update_ = 0;
  shake_ = kKept * shake_ + std::sqrt(1 - square(kKept)) * settings_.jitter * randomVector();
}

RigidState Estimator::estimate(const RigidState& truth) const {
  constexpr double kVelocityShake = 2;  // m/s for each metre of it
  return {frame() * truth.pose, frame_.rotation * truth.velocity + kVelocityShake * shake_,
          truth.angular_velocity};
}

/// Shifts the estimate of the true point `pivot`, and turns the frame about it.
void Estimator::move(const Vec3& pivot, const Vec3& shift, double yaw) {
  const Vec3 image = frame_ * pivot + shift;
  frame_.rotation = rotationFromAngles(0, 0, bearing(frame_.rotation.col(0)) + yaw);
  frame_.position = image - frame_.rotation * pivot;
}

}  // namespace raptor
