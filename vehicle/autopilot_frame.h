#pragma once

#include "raptor/common/settings.h"
#include "raptor/vehicle/estimator_consistency.h"
#include "raptor/vehicle/frame_aligner.h"
#include "raptor/vehicle/steady_frame.h"

namespace raptor {

/// Takes commands from the odometry's frame to that of an autopilot with an estimator of its own. Either may
/// step at any time, so the alignment is kept between their steady frames, where there is only drift to
/// follow.
class AutopilotFrame {
 public:
  explicit AutopilotFrame(const std::string& twist_frame) : ours_(twist_frame) {}

  /// As OdometryFilter::add().
  void addOdometry(const Odometry& odometry, const Vec3& commanded = Vec3::Zero()) {
    ours_.follow(odometry, commanded);
  }
  /// The autopilot's own estimate. It has no velocity.
  void addAutopilotPose(const Odometry& pose);

  /// Nothing until the two have been seen at one stamp. Once they disagree, no command can be carried over:
  /// the last setpoint then brakes within `limits` in the autopilot's own frame, with a command or without,
  /// and after that each command becomes a hover.
  std::optional<Command> convert(const std::optional<Command>& command, double now, bool in_control,
                                 const LimitSettings& limits);

  /// How the two estimates disagree; empty if they do not, and the brake is over.
  const std::string& disagreement() const { return disagreement_; }

 private:
  Command brake(double now, double since, bool in_control, const LimitSettings& limits);

  SteadyFrame ours_;
  SteadyFrame theirs_{"none"};
  std::deque<Odometry> their_poses_;
  FrameAligner aligner_;
  EstimatorConsistency consistency_;
  Pose their_newest_;
  std::string disagreement_;
  std::optional<Command> sent_;  ///< at the last call; this and the next in their steady frame
  std::optional<Trajectory> brake_;
  double last_time_ = 0;
};

}  // namespace raptor
