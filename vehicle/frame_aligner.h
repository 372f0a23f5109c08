#pragma once

#include <optional>

#include "raptor/trajectory/trajectory.h"

namespace raptor {

/// Takes commands from one estimator's frame to another's. Both have z up, so they differ by a yaw and a
/// shift, and those drift.
class FrameAligner {
 public:
  /// The vehicle at one moment, in both frames.
  void observe(const Pose& ours, const Pose& theirs);

  /// Moves towards the last observation: slowly while the autopilot follows the commands, so that they stay
  /// smooth, and at once while it does not.
  void advance(double seconds, bool in_control);

  /// Nothing before the first observation.
  std::optional<Command> convert(const Command& command) const;

 private:
  struct Sighting {
    Vec3 ours;
    Vec3 theirs;
    double yaw;  ///< from our frame to theirs
  };

  std::optional<Sighting> last_;
  double yaw_ = 0;
  Vec3 shift_ = Vec3::Zero();
};

}  // namespace raptor
