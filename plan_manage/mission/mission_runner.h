#pragma once

#include "raptor/plan_manage/mission/failsafe.h"
#include "raptor/plan_manage/planner_link.h"

namespace raptor {

/// Flies the steps of a MissionPlan in turn, each as a goal, a take-off or a landing of the link that owns
/// it. PlannerLink describes the calls.
class MissionRunner {
 public:
  MissionRunner(Planner& planner, PlannerLink& link);

  std::optional<std::string> start(const MissionPlan& plan, double now);
  void goHome(const std::string& name, bool lands, double now);
  /// For a mission that is under way, whose goal the caller ends.
  void end(GoalResult result, const std::string& detail);

  void setZones(const std::vector<Zone>& zones);
  /// Takes back the zones that the last mission added.
  void restoreZones();

  /// Call it before each update of the planner.
  void update(double now);

  bool isUnderWay() const { return progress_.result == GoalResult::kUnderWay; }
  /// Whether a leg is flown, or is about to be.
  bool wantsControl() const;
  const MissionProgress& progress() const { return progress_; }
  const MissionProgress& previous() const { return previous_; }
  Failsafe& failsafe() { return failsafe_; }

 private:
  const MissionStep& step() const { return plan_.steps[progress_.step]; }
  bool isLeg() const { return step().kind == MissionStep::kGo || step().kind == MissionStep::kHome; }

  std::optional<std::string> faultOfPlan(const MissionPlan& plan) const;
  void run(const MissionPlan& plan, double now);
  void beginStep(double now);
  void beginLeg(const Path& waypoints, double now);
  void watchLeg(double now);
  bool mayFlyThrough() const;
  void watchRequest();
  void endStep(GoalResult result, const std::string& detail);
  void checkFailsafe(double now);

  Planner& planner_;
  PlannerLink& link_;
  Failsafe failsafe_;
  MissionPlan plan_;
  MissionProgress progress_;
  MissionProgress previous_;
  std::optional<std::vector<Zone>> standing_zones_;  ///< while a mission's own are added to them
  int goal_id_ = 0;             ///< of the newest goal that is a mission's own, or that it has replaced
  int judged_goal_ = 0;         ///< the last whose failure the failsafe has answered
  int restarts_ = 0;            ///< of the map, when the mission began
  bool is_going_home_ = false;  ///< and not flying a mission that was given
  bool follows_trail_ = false;  ///< on the way home
  double to_wait_ = 0;          ///< s, once the step is done; negative when overdue
  double now_ = 0;
};

}  // namespace raptor
