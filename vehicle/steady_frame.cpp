#include "raptor/vehicle/steady_frame.h"

namespace raptor {

Trajectory moved(const Trajectory& trajectory, const Pose& change) {
  const auto carry = [](const auto& curve, const auto& turn, const auto& shift) {
    const auto start = curve.at(curve.startTime());
    std::decay_t<decltype(curve)> result(
        curve.startTime(), {turn * start.position + shift, turn * start.velocity, turn * start.acceleration});
    for (const auto& piece : curve.pieces()) result.append(turn * piece.jerk, piece.duration);
    result.settle();
    return result;
  };
  return {carry(trajectory.position, change.rotation, change.position),
          carry(trajectory.yaw, 1.0, Vec<1>(bearing(change.rotation.col(0)))), trajectory.brake_time,
          trajectory.restarts};
}

Command moved(const Command& command, const Pose& change) {
  const Mat3& turn = change.rotation;
  return {change * command.position,
          turn * command.velocity,
          turn * command.acceleration,
          turn * command.jerk,
          wrapAngle(command.yaw + bearing(turn.col(0))),
          command.yaw_rate,
          turn * command.feed_forward,
          command.yaw_feed_forward};
}

Trajectory delayed(const Trajectory& trajectory, double by) {
  const auto delay = [by](const auto& curve) {
    std::decay_t<decltype(curve)> result(curve.startTime() + by, curve.at(curve.startTime()));
    result.append(curve);
    result.settle();
    return result;
  };
  return {delay(trajectory.position), delay(trajectory.yaw), trajectory.brake_time + by, trajectory.restarts};
}

OdometryFilter::Verdict SteadyFrame::follow(const Odometry& odometry, const Vec3& commanded) {
  constexpr double kRemembered = 2;  // s
  OdometryFilter::Verdict verdict = filter_.add(odometry, commanded);
  if (!verdict.isBelieved()) return verdict;
  if (verdict.beginsAnew()) {
    to_estimate_ = {};
    recent_.clear();
    poses_ = {};
  }
  if (verdict.kind == OdometryFilter::Kind::kStep) {
    recent_.push_back({odometry.stamp, to_estimate_, verdict.distance});
    to_estimate_ = verdict.change * to_estimate_;
    ++steps_;
  }
  while (!recent_.empty() && odometry.stamp - recent_.front().stamp > kRemembered) recent_.pop_front();
  const Pose to_steady = to_estimate_.inverse();
  poses_.add({odometry.stamp, to_steady * odometry.pose, to_steady.rotation * filter_.latest()->velocity,
              filter_.latest()->has_twist});
  return verdict;
}

Pose SteadyFrame::toEstimateAt(double stamp) const {
  for (const PastStep& step : recent_) {
    if (stamp < step.stamp) return step.to_estimate;
  }
  return to_estimate_;
}

bool SteadyFrame::isInDoubt() const {
  constexpr size_t kMostSteps = 5;
  const auto wild = [](const PastStep& step) { return step.distance > OdometryFilter::kFarthestTrusted; };
  return recent_.size() > kMostSteps || std::any_of(recent_.begin(), recent_.end(), wild);
}

}  // namespace raptor
