#pragma once

#include <utility>

#include "raptor/plan_manage/safety/commitment.h"
#include "raptor/trajectory/limits.h"
#include "raptor/trajectory/trajectory.h"

namespace raptor {

/// The planner's copy of what the server flies. Its motion changes only by a Commitment, or to what the
/// server says that it has.
class HeldTrajectory {
 public:
  explicit HeldTrajectory(const LimitSettings& limits) : yaw_limits_(Limits::ofYaw(limits)) {}

  const std::optional<Trajectory>& get() const { return trajectory_; }
  /// Why it is not verified, until it has been flown or replaced.
  std::optional<Emergency> emergency(double now) const;
  /// Whether it has changed since this was last asked.
  bool takeNews() { return std::exchange(changed_, false); }

  /// Keeps it until the new parts start, and then flies those. A turn that breaks a limit is left out.
  void amend(double now, const std::optional<Commitment>& motion, const std::optional<Curve<1>>& yaw);
  /// Starts afresh at the vehicle, with a step in the command.
  void restart(const Commitment& motion, double yaw);
  void adopt(Trajectory trajectory);
  void drop() { trajectory_.reset(); }

 private:
  Limits yaw_limits_;
  std::optional<Trajectory> trajectory_;
  std::optional<Emergency> emergency_;
  bool changed_ = false;
};

}  // namespace raptor
