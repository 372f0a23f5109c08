#pragma once

#include "raptor/common/fence.h"
#include "raptor/tools/flight/lock_step.h"
#include "raptor/tools/flight/seen_space.h"

namespace raptor {

/// Judges the first part of the promise: each trajectory that the arbiter takes, flown to its end, keeps the
/// body clear of the true world, and in space that has truly been seen.
class Audit {
 public:
  explicit Audit(const LockStep& loop)
      : loop_(loop),
        scenario_(loop.scenario()),
        seen_(scenario_),
        hands_over_(scenario_.faults.start_speed > 0) {}

  /// Call it after each tick, those before the goal too. Returns a breach, if it finds one.
  std::optional<std::string> observe();

  /// Whether a pilot has handed over, and no verified plan has been taken since.
  bool isHandingOver() const { return hands_over_; }

 private:
  void noteStarts();
  std::optional<std::string> breachOf(const Curve<3>& curve, bool is_emergency);
  double misplacement(const Vec3& place) const;

  const LockStep& loop_;
  const Scenario& scenario_;
  SeenSpace seen_;
  Fence fence_ = *Fence::parse(scenario_.settings.limits.fence);
  bool hands_over_;
  bool has_begun_ = false;
  bool is_new_planner_ = false;
};

}  // namespace raptor
