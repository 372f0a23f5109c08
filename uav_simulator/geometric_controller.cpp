#include "raptor/uav_simulator/geometric_controller.h"

namespace raptor {
namespace {

/// Shares a wrench among the rotors as autopilots do: thrust first, then roll and pitch, and yaw from what is
/// left. Clipping each rotor instead would turn a large torque into lift, and a yaw error into tilt.
Eigen::Vector4d allocate(const Airframe& airframe, const Eigen::Vector4d& wrench) {
  const Eigen::Matrix4d mixer = airframe.mixer();  // its rows are orthogonal
  Eigen::Vector4d thrusts = Eigen::Vector4d::Zero();
  for (const Eigen::Vector4d& part : {Eigen::Vector4d(1, 0, 0, 0), {0, 1, 1, 0}, {0, 0, 0, 1}}) {
    const Eigen::Vector4d wanted =
        mixer.transpose() * wrench.cwiseProduct(part).cwiseQuotient(mixer.rowwise().squaredNorm());
    double share = 1;
    for (int i = 0; i < 4; ++i) {
      const double room = std::max(wanted[i] > 0 ? airframe.max_thrust - thrusts[i] : thrusts[i], 0.0);
      if (std::abs(wanted[i]) > room) share = std::min(share, room / std::abs(wanted[i]));
    }
    thrusts += share * wanted;
  }
  return thrusts;
}

}  // namespace

Eigen::Vector4d geometricControl(const Airframe& airframe, const RigidState& state, const Command& command) {
  constexpr double kPositionGain = 12;     // 1/s²
  constexpr double kVelocityGain = 6;      // 1/s
  constexpr double kSteepestTilt = 1.7;    // a tangent: about 60 degrees
  constexpr double kLeastLevel = 0.4;      // the cosine of the tilt beyond which thrust grows no further
  const Vec3 attitude_gain(700, 700, 80);  // 1/s²
  const Vec3 spin_gain(45, 45, 16);        // 1/s

  const Mat3& attitude = state.pose.rotation;
  Vec3 push = command.acceleration + command.feed_forward + kGravity * Vec3::UnitZ() +
              kVelocityGain * (command.velocity - state.velocity) +
              kPositionGain * (command.position - state.pose.position);
  push.z() = std::max(push.z(), 0.2 * kGravity);
  push.head<2>() = clampNorm<2>(push.head<2>(), kSteepestTilt * push.z());

  const Vec3 up = push.normalized();
  const Vec3 left = up.cross(heading(command.yaw)).normalized();
  Mat3 wanted;
  wanted << left.cross(up), left, up;
  const Vec3 wanted_spin =
      up.cross(command.jerk) / push.norm() + (command.yaw_rate + command.yaw_feed_forward) * Vec3::UnitZ();

  const Mat3 skew = wanted.transpose() * attitude - attitude.transpose() * wanted;
  const Vec3 attitude_error = Vec3(skew(2, 1), skew(0, 2), skew(1, 0)) / 2;
  const Vec3& spin = state.angular_velocity;
  const Vec3 spin_error = spin - attitude.transpose() * wanted_spin;
  const Vec3 turn = -attitude_gain.cwiseProduct(attitude_error) - spin_gain.cwiseProduct(spin_error);

  // The thrust that holds the height at the present tilt. The push's projection on the body's axis would fall
  // to nothing when the push swings round, and rotors that stand still give no torque to turn with.
  Eigen::Vector4d wrench;
  wrench << airframe.mass * push.z() / std::max(attitude(2, 2), kLeastLevel),
      airframe.inertia.cwiseProduct(turn) + spin.cross(airframe.inertia.cwiseProduct(spin));
  return allocate(airframe, wrench);
}

}  // namespace raptor
