#include "raptor/vehicle/autopilot_frame.h"

#include <utility>

#include "raptor/trajectory/brake.h"

namespace raptor {

/// Either estimator may be the later one, so the autopilot's poses wait until the odometry has reached them.
void AutopilotFrame::addAutopilotPose(const Odometry& pose) {
  constexpr size_t kLongestWait = 50;
  if (!theirs_.follow(pose).isBelieved()) return;
  const Odometry& steady = theirs_.poses().latest();
  their_poses_.push_back(steady);
  their_newest_ = steady.pose;
  if (their_poses_.size() > kLongestWait) their_poses_.pop_front();
  for (; !their_poses_.empty() && !ours_.poses().empty() &&
         their_poses_.front().stamp <= ours_.poses().latest().stamp;
       their_poses_.pop_front()) {
    const Odometry& theirs = their_poses_.front();
    const std::optional<Pose> ours = ours_.poses().at(theirs.stamp);
    if (!ours) continue;
    aligner_.observe(*ours, theirs.pose);
    consistency_.observe(theirs.stamp, *ours, theirs.pose);
  }
}

std::optional<Command> AutopilotFrame::convert(const std::optional<Command>& command, double now,
                                               bool in_control, const LimitSettings& limits) {
  constexpr double kRepeated = 0.3;  // s for which the brake's end is sent, so that it is surely heard
  const double since = std::exchange(last_time_, now);
  aligner_.advance(now - since, in_control);
  const bool is_braking =
      in_control && brake_ && now >= brake_->position.startTime() && now < brake_->endTime() + kRepeated;
  if (!is_braking) disagreement_ = consistency_.fault();
  if (disagreement_.empty()) {
    brake_.reset();
    sent_ = command ? aligner_.convert(moved(*command, ours_.toEstimate().inverse())) : std::nullopt;
  } else {
    sent_ = brake(now, since, in_control, limits);
    if (!command && !is_braking) sent_.reset();
  }
  return sent_ ? std::optional(moved(*sent_, theirs_.toEstimate())) : std::nullopt;
}

/// From the last setpoint, which was sent at `since`, if the autopilot was following that.
Command AutopilotFrame::brake(double now, double since, bool in_control, const LimitSettings& limits) {
  if (!in_control || (!brake_ && !sent_)) {
    brake_ = {Curve<3>(-kInfinity, {their_newest_.position}),
              Curve<1>(-kInfinity, {Vec<1>(bearing(their_newest_.rotation.col(0)))})};
  } else if (!brake_) {
    const State<3> motion{sent_->position, sent_->velocity, sent_->acceleration};
    brake_ = {
        straightBrake(since, motion, Limits::ofPosition(limits)),
        straightBrake(since, State<1>{Vec<1>(sent_->yaw), Vec<1>(sent_->yaw_rate)}, Limits::ofYaw(limits))};
  }
  return brake_->at(now);
}

}  // namespace raptor
