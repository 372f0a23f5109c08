#include "raptor/uav_simulator/cascade.h"

#include <algorithm>

namespace raptor {
namespace {

double yawOf(const Mat3& attitude) { return bearing(attitude.col(1)) - kPi / 2; }

}  // namespace

CascadeGains CascadeGains::stock(const std::string& autopilot) {
  if (autopilot == "px4ctrl") return {{1, 1.5, 0, 0, 0.12}, {1, 1.5, 0, 0, 0.05}, 0.15, 0.01, 0.01};
  if (autopilot == "ardupilot")
    return {{1, 2, 1, 0.5, 0.16},
            {1, 5, 2, 0, 0.05},
            0.25,
            0.01,
            0.08,
            kPi / 6,
            kPi / 3,
            kInfinity,
            kInfinity,
            5,
            true};
  return {{0.95, 1.8, 0.4, 0.2, 0.135}, {1, 4, 2, 0, 0.05}, 0.34, 0.02, 0.08, kPi / 4, 3.5, 3, 1.5};
}

Cascade::Cascade(const CascadeGains& gains, double drag, const RigidState& state, const Vec3& wind)
    : gains_(gains), drag_(drag) {
  if (gains.filter_jerk > 0) filter_.emplace(gains.filter_jerk);
  place(state);
  thrust_ -= drag * wind;
  if (gains.level.integral > 0) integral_ = -drag * wind;
}

void Cascade::place(const RigidState& state) {
  state_ = state;
  yaw_ = yawOf(state.pose.rotation);
  thrust_ = drag_ * state.velocity;
  acceleration_.setZero();
  commands_.clear();
  if (filter_) filter_->reset({state.pose.position, state.velocity});
}

const Command& Cascade::delayed(double by) const {
  const auto heard = std::find_if(commands_.rbegin(), commands_.rend(),
                                  [&](const auto& sent) { return sent.first <= time_ - by + 1e-9; });
  return heard == commands_.rend() ? commands_.front().second : heard->second;
}

/// In the estimate's frame.
Vec3 Cascade::thrustFor(const Command& command, const RigidState& estimate, double dt) {
  constexpr double kSmoothing = 0.05;  // s
  const Vec3 acceleration = estimate.pose.rotation * state_.pose.rotation.transpose() * acceleration_;
  Vec3 thrust = command.acceleration + command.feed_forward;
  for (int axis = 0; axis < 3; ++axis) {
    const CascadeGains::Axis& gains = axis < 2 ? gains_.level : gains_.vertical;
    double wanted =
        command.velocity[axis] + gains.position * (command.position[axis] - estimate.pose.position[axis]);
    if (axis == 2) wanted = std::clamp(wanted, -gains_.max_sink, gains_.max_climb);
    const double slip = wanted - estimate.velocity[axis];
    const double slipping = (slip - smooth_slip_[axis]) / kSmoothing;
    smooth_slip_[axis] += dt * slipping;
    integral_[axis] = std::clamp(integral_[axis] + gains.integral * slip * dt, -kGravity / 2, kGravity / 2);
    thrust[axis] += gains.velocity * slip + integral_[axis] +
                    gains.derivative * (gains_.damps_error ? slipping : -acceleration[axis]);
  }
  thrust.z() = std::clamp(thrust.z(), -0.8 * kGravity, 1.5 * kGravity);
  thrust.head<2>() = clampNorm<2>(thrust.head<2>(), (kGravity + thrust.z()) * std::tan(gains_.max_tilt));
  return thrust;
}

void Cascade::step(const Command& command, const RigidState& estimate, const Vec3& wind, double dt) {
  constexpr double kYawGain = 2.8;  // 1/s
  commands_.emplace_back(time_, command);
  while (commands_.front().first < time_ - std::max(gains_.delay, gains_.yaw_delay) - dt)
    commands_.pop_front();

  const Command target = filter_ ? filter_->follow(delayed(gains_.delay), dt) : delayed(gains_.delay);
  const Vec3 wanted =
      state_.pose.rotation * estimate.pose.rotation.transpose() * thrustFor(target, estimate, dt);
  const Vec3 lags(gains_.level.lag, gains_.level.lag, gains_.vertical.lag);
  thrust_ += dt * (wanted - thrust_).cwiseQuotient(lags);
  acceleration_ = thrust_ + drag_ * (wind - state_.velocity);
  state_.velocity += dt * acceleration_;
  state_.pose.position += dt * state_.velocity;

  const Command& turn = delayed(gains_.yaw_delay);
  const double rate =
      turn.yaw_rate + turn.yaw_feed_forward + kYawGain * wrapAngle(turn.yaw - yawOf(estimate.pose.rotation));
  yaw_rate_ +=
      dt * (std::clamp(rate, -gains_.max_yaw_rate, gains_.max_yaw_rate) - yaw_rate_) / gains_.yaw_lag;
  yaw_ += dt * yaw_rate_;

  const Vec3 up = (thrust_ + kGravity * Vec3::UnitZ()).normalized();
  const Vec3 left = up.cross(heading(yaw_)).normalized();
  const Mat3 before = state_.pose.rotation;
  state_.pose.rotation << left.cross(up), left, up;
  const Mat3 turned = before.transpose() * state_.pose.rotation;
  state_.angular_velocity = Vec3(turned(2, 1), turned(0, 2), turned(1, 0)) / dt;
  time_ += dt;
}

}  // namespace raptor
