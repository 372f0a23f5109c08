#include "raptor/nodes/frame_aligner.h"

namespace raptor {

void FrameAligner::observe(const Pose& ours, const Pose& theirs) {
  const bool first = !last_;
  const Mat3 turn = theirs.rotation * ours.rotation.transpose();
  last_ = {ours.position, theirs.position, std::atan2(turn(1, 0) - turn(0, 1), turn(0, 0) + turn(1, 1))};
  if (first) advance(0, false);
}

void FrameAligner::advance(double seconds, bool in_control) {
  constexpr double kTimeConstant = 1;  // s
  if (!last_) return;
  const double share = in_control ? std::clamp(seconds / kTimeConstant, 0.0, 1.0) : 1;
  // Turn about the vehicle: about a distant origin, a little yaw would move the command a long way.
  const Vec3 image = rotationFromAngles(0, 0, yaw_) * last_->ours + shift_;
  yaw_ += share * wrapAngle(last_->yaw - yaw_);
  shift_ = image + share * (last_->theirs - image) - rotationFromAngles(0, 0, yaw_) * last_->ours;
}

std::optional<Command> FrameAligner::convert(Command command) const {
  if (!last_) return std::nullopt;
  const Mat3 turn = rotationFromAngles(0, 0, yaw_);
  command.position = turn * command.position + shift_;
  command.velocity = turn * command.velocity;
  command.acceleration = turn * command.acceleration;
  command.jerk = turn * command.jerk;
  command.yaw = wrapAngle(command.yaw + yaw_);
  return command;
}

}  // namespace raptor
