#pragma once

#include "raptor/common/path.h"
#include "raptor/plan_manage/planner.h"
#include "raptor/plan_manage/server/arbiter.h"

namespace raptor {

/// The planner's end of the connection to the arbiter. It keeps the planner's idea of what is flown, and by
/// whom, true: after a plan was refused, after a pilot has flown, and after the planner has started again.
class PlannerLink {
 public:
  explicit PlannerLink(Planner& planner) : planner_(planner) {}

  void hear(const ArbiterReport& report);
  bool isUp() const { return heard_.has_value(); }

  /// A goal that comes while raptor does not have control waits a moment for it.
  void setGoal(const Path& waypoints, double now, std::optional<double> yaw = std::nullopt);
  /// Gives a goal that is waiting to the planner as it is, so that a cancel or a stop reaches it too.
  void flushGoal(double now);
  /// The id that the newest goal has, or will have once it has waited.
  int newestGoalId() const { return planner_.status().goal.id + (waiting_ ? 1 : 0); }
  /// What the heartbeat says.
  bool wantsControl() const { return waiting_ || planner_.status().goal.result == GoalResult::kUnderWay; }

  struct Plan {
    Trajectory trajectory;
    uint32_t id;
  };
  /// Updates the planner, and returns what is to be sent.
  std::optional<Plan> update(double now);

 private:
  struct WaitingGoal {
    Path waypoints;
    std::optional<double> yaw;
    double since;
  };

  bool hasControl() const { return heard_ && heard_->control == Control::kRaptor; }

  Planner& planner_;
  std::optional<ArbiterReport> heard_;
  std::optional<WaitingGoal> waiting_;
  uint32_t sent_ = 0;
  uint32_t sent_before_adopting_ = 0;  ///< the refusal of these is old news
};

}  // namespace raptor
