#pragma once

#include "raptor/vehicle/agreement.h"
#include "raptor/vehicle/frame_aligner.h"
#include "raptor/vehicle/pose_history.h"
#include "raptor/vehicle/steady_frame.h"

namespace raptor {

/// Takes commands from the odometry's frame to that of an autopilot with an estimator of its own. Either may
/// step at any time, so the alignment is kept between their steady frames, where there is only drift to
/// follow.
class AutopilotFrame {
 public:
  explicit AutopilotFrame(const std::string& twist_frame) : ours_(twist_frame) {}

  void addOdometry(const Odometry& odometry) { our_poses_.add(ours_.follow(odometry)); }
  /// The autopilot's own estimate. It has no velocity.
  void addAutopilotPose(const Odometry& pose);

  /// Nothing until the two have been seen at one stamp. While they disagree, it is a hover where the
  /// autopilot was when it last had a pilot, or when they began to.
  std::optional<Command> convert(const Command& command, double now, bool in_control);

  /// How the two estimates disagree; empty if they do not.
  std::string disagreement() const { return agreement_.fault(); }

 private:
  SteadyFrame ours_;
  SteadyFrame theirs_{"none"};
  PoseHistory our_poses_{"none"};
  std::deque<Odometry> their_poses_;
  FrameAligner aligner_;
  Agreement agreement_;
  Pose their_newest_;
  std::optional<Pose> hover_;
  double last_time_ = 0;
};

}  // namespace raptor
