#include "raptor/uav_simulator/setpoint_filter.h"

namespace raptor {
namespace {

/// The rate at which to close `gap`: in proportion to it when it is small, and beyond that as fast as a
/// deceleration of `braking` can still stop.
Vec3 closingRate(const Vec3& gap, double gain, double braking) {
  const double linear = braking / square(gain);
  const double size = gap.norm();
  return gap * (size <= linear ? gain : std::sqrt(braking * (2 * size - linear)) / size);
}

/// On the given `axes` alone. `correction` bounds the acceleration that is added to the setpoint's.
Vec3 jerkTowards(const Command& setpoint, const State<3>& target, const Vec3& axes, double correction,
                 double max_jerk, double dt) {
  const double gain = max_jerk / correction;
  const Vec3 slip =
      (setpoint.velocity - target.velocity).cwiseProduct(axes) +
      closingRate((setpoint.position - target.position).cwiseProduct(axes), gain / 2, correction / 2);
  const Vec3 change =
      (setpoint.acceleration + setpoint.feed_forward - target.acceleration).cwiseProduct(axes) +
      clampNorm<3>(closingRate(slip, gain, max_jerk), correction);
  return clampNorm<3>(change / dt, max_jerk);
}

}  // namespace

Command SetpointFilter::follow(Command setpoint, double dt) {
  constexpr double kLevelCorrection = 2.5;   // m/s², WPNAV_ACCEL
  constexpr double kVerticalCorrection = 1;  // m/s², WPNAV_ACCEL_Z
  const Vec3 jerk = jerkTowards(setpoint, target_, {1, 1, 0}, kLevelCorrection, max_jerk_, dt) +
                    jerkTowards(setpoint, target_, Vec3::UnitZ(), kVerticalCorrection, max_jerk_, dt);
  target_.acceleration += dt * jerk;
  setpoint.position = target_.position;
  setpoint.velocity = target_.velocity;
  setpoint.acceleration = target_.acceleration;
  setpoint.feed_forward.setZero();
  target_ = target_.after(Vec3::Zero(), dt);
  return setpoint;
}

}  // namespace raptor
