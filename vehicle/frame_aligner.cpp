#include "raptor/vehicle/frame_aligner.h"

#include "raptor/vehicle/steady_frame.h"

namespace raptor {

void FrameAligner::observe(const Pose& ours, const Pose& theirs) {
  const bool first = !last_;
  last_ = {ours.position, theirs.position, yawBetween(ours.rotation, theirs.rotation)};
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

std::optional<Command> FrameAligner::convert(const Command& command) const {
  if (!last_) return std::nullopt;
  return moved(command, {rotationFromAngles(0, 0, yaw_), shift_});
}

}  // namespace raptor
