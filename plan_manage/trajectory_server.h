#pragma once

#include <optional>

#include "raptor/trajectory/trajectory.h"

namespace raptor {

/// Whether its numbers are finite and of an earthly size, and it ends at rest.
bool isWhole(const Trajectory& trajectory);

/// Holds the trajectory in flight, and swaps it only for one that takes over without a step.
class TrajectoryServer {
 public:
  /// Returns whether the trajectory was taken. One that arrives after the two have parted is not.
  bool offer(const Trajectory& next);

  /// The command for `now`, once there is a trajectory.
  std::optional<Command> command(double now);

  const std::optional<Trajectory>& held() const { return held_; }

 private:
  std::optional<Trajectory> held_;
  double last_command_time_ = -kInfinity;
};

}  // namespace raptor
