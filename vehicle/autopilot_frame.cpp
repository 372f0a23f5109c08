#include "raptor/vehicle/autopilot_frame.h"

#include <utility>

namespace raptor {

/// Either estimator may be the later one, so the autopilot's poses wait until the odometry has reached them.
void AutopilotFrame::addAutopilotPose(const Odometry& pose) {
  constexpr size_t kLongestWait = 50;
  if (faultOf(pose, "none")) return;
  const Odometry steady = theirs_.follow(pose);
  if (theirs_.believes(pose)) their_poses_.push_back(steady);
  if (their_poses_.size() > kLongestWait) their_poses_.pop_front();
  for (; !their_poses_.empty() && !our_poses_.empty() &&
         their_poses_.front().stamp <= our_poses_.latest().stamp;
       their_poses_.pop_front()) {
    if (const auto ours = our_poses_.at(their_poses_.front().stamp))
      aligner_.observe(*ours, their_poses_.front().pose);
  }
}

std::optional<Command> AutopilotFrame::convert(const Command& command, double now, bool in_control) {
  aligner_.advance(now - std::exchange(last_time_, now), in_control);
  const std::optional<Command> aligned = aligner_.convert(moved(command, ours_.toEstimate().inverse()));
  return aligned ? std::optional(moved(*aligned, theirs_.toEstimate())) : std::nullopt;
}

}  // namespace raptor
