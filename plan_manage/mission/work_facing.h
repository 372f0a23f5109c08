#pragma once

#include "raptor/common/mission_plan.h"
#include "raptor/plan_manage/mission/planning_context.h"

namespace raptor {

/// Holds a leg's heading, or faces its point. If no sensor sees the way from there, the vehicle first looks
/// along it, and then flies sideways through what it saw, until that runs out or grows old.
class WorkFacing {
 public:
  /// `leg` has a heading or a point to look at.
  explicit WorkFacing(const LegOptions& leg) : leg_(leg) {}

  void move(const Pose& change);
  /// Something else has turned the vehicle, or held it up.
  void interrupt() {
    phase_ = Phase::kLooking;
    since_ = kInfinity;
  }

  /// The turn at rest that is due before the vehicle flies on along `route`, if there is one.
  std::optional<Decision> turn(const PlanningContext& context, const Path& route);

  /// Gives a replan's `step` its yaw, or holds it back for a turn. `seen` is how many metres of the plan lie
  /// in space that was seen.
  void review(const PlanningContext& context, double seen, Decision& step);

  bool isTurning() const { return phase_ == Phase::kLooking || phase_ == Phase::kTurningToWork; }
  bool isScouting() const { return phase_ == Phase::kScouting; }
  bool fliesSideways() const { return phase_ == Phase::kWorking && !sees_way_; }

 private:
  enum class Phase {
    kLooking,   ///< it turns to the way
    kScouting,  ///< it flies as without a heading, until enough of the way has shown
    kTurningToWork,
    kWorking,
  };

  void enter(Phase phase, const PlanningContext& context);
  double yawToWork(const PlanningContext& context) const;
  bool isLookOld(const PlanningContext& context) const;

  LegOptions leg_;
  Phase phase_ = Phase::kLooking;
  double since_ = kInfinity;      ///< when the phase began; while looking, when the way came into view
  Vec3 began_at_ = Vec3::Zero();  ///< the phase
  bool sees_way_ = false;         ///< while it faces its work
  double to_scout_ = 0;           ///< m, after a look that got it nowhere
};

}  // namespace raptor
