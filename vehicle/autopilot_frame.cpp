#include "raptor/vehicle/autopilot_frame.h"

#include <utility>

namespace raptor {

/// Either estimator may be the later one, so the autopilot's poses wait until the odometry has reached them.
void AutopilotFrame::addAutopilotPose(const Odometry& pose) {
  constexpr size_t kLongestWait = 50;
  if (faultOf(pose, "none")) return;
  const Odometry steady = theirs_.follow(pose);
  if (!theirs_.believes(pose)) return;
  their_poses_.push_back(steady);
  their_newest_ = steady.pose;
  if (their_poses_.size() > kLongestWait) their_poses_.pop_front();
  for (; !their_poses_.empty() && !our_poses_.empty() &&
         their_poses_.front().stamp <= our_poses_.latest().stamp;
       their_poses_.pop_front()) {
    const Odometry& theirs = their_poses_.front();
    const std::optional<Pose> ours = our_poses_.at(theirs.stamp);
    if (!ours) continue;
    aligner_.observe(*ours, theirs.pose);
    agreement_.observe(theirs.stamp, *ours, theirs.pose);
  }
}

std::optional<Command> AutopilotFrame::convert(const Command& command, double now, bool in_control) {
  aligner_.advance(now - std::exchange(last_time_, now), in_control);
  if (!disagreement().empty()) {
    if (!hover_ || !in_control) hover_ = their_newest_;
    Command hover{hover_->position};
    hover.yaw = bearing(hover_->rotation.col(0));
    return moved(hover, theirs_.toEstimate());
  }
  hover_.reset();
  const std::optional<Command> aligned = aligner_.convert(moved(command, ours_.toEstimate().inverse()));
  return aligned ? std::optional(moved(*aligned, theirs_.toEstimate())) : std::nullopt;
}

}  // namespace raptor
