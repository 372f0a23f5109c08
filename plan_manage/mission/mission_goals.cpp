// How the mission takes a goal, and ends it.
#include "raptor/plan_manage/mission/inputs.h"
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/plan_manage/mission/mission_tuning.h"

namespace raptor {

void Mission::setGoal(const Path& waypoints, double now, std::optional<double> yaw) {
  if (goal_ && goal_->waypoints == waypoints && goal_->yaw == yaw) {  // sent again, as scripts do
    status_.goal.result = GoalResult::kReplaced;
    return countGoal(GoalResult::kUnderWay, "");
  }
  if (const auto fault = faultOfGoal(waypoints, settings_.limits))
    return refuseGoal(GoalResult::kInvalidGoal, *fault);
  if (yaw && !(std::abs(*yaw) < 1e3))
    return refuseGoal(GoalResult::kInvalidGoal, "the heading is not finite");
  if (isStoppedGoal(waypoints))
    return refuseGoal(GoalResult::kStopped, "this goal was stopped; resume, or send another");
  if (!is_halted_) last_given_ = waypoints;
  if (const auto missing = whatIsMissing(now); missing && !missing->is_passing)
    return refuseGoal(GoalResult::kNotReady, missing->reason);
  if (piloted_)
    return refuseGoal(GoalResult::kNotReady,
                      phase_ == FlightPhase::kInFlight ? "a pilot has control" : whyFollowing());

  abandon(GoalResult::kReplaced, "a new goal came");
  countGoal(GoalResult::kUnderWay, "");
  status_.waypoints = static_cast<int>(waypoints.size());
  status_.waypoints_passed = 0;
  status_.goal_position = waypoints.back();
  goal_ = {waypoints, yaw, std::make_unique<GoalExecutor>(waypoints, yaw, settings_, replanner_)};
  goal_->executor->moveWaypoints(mapper_.frame().toEstimate().inverse());
  ready_time_ = now;
  last_given_ = waypoints;
  is_halted_ = false;
  plan_is_due_ = true;
  trustNearSpace();
}

void Mission::setLimits(const LimitSettings& limits) {
  settings_.limits = limits;
  mapper_.setLimits(autopilot_.constrain(limits));
  plan_is_due_ = true;
  if (!goal_) return;
  const Path left(goal_->waypoints.begin() + goal_->executor->waypointsPassed(), goal_->waypoints.end());
  if (const auto fault = faultOfGoal(left, limits)) abandon(GoalResult::kInvalidGoal, *fault);
}

void Mission::refuseGoal(GoalResult result, const std::string& detail) {
  abandon(GoalResult::kReplaced, "a new goal came");
  countGoal(result, detail);
  status_.waypoints = status_.waypoints_passed = 0;
}

void Mission::countGoal(GoalResult result, const std::string& detail) {
  status_.previous = status_.goal;
  status_.goal = {status_.goal.id + 1, result, detail};
}

void Mission::abandon(GoalResult result, const std::string& detail) {
  if (!goal_) return;
  status_.goal = {status_.goal.id, result, detail};
  goal_.reset();
  result_time_ = now_;
  replanner_.display() = {};
}

void Mission::halt() {
  abandon(GoalResult::kStopped, "emergency stop");
  is_halted_ = true;
}

/// A copy may have come through a transform that has moved a little.
bool Mission::isStoppedGoal(const Path& waypoints) const {
  const auto is_same = [](const Vec3& a, const Vec3& b) { return (a - b).norm() < kSamePlace; };
  return is_halted_ &&
         std::equal(waypoints.begin(), waypoints.end(), last_given_.begin(), last_given_.end(), is_same);
}

/// The limits on a goal's time, which hold in every mode.
void Mission::checkGoal(double now, const std::optional<InputFault>& missing) {
  if (!missing) ready_time_ = now;
  if (missing && (now - ready_time_ > kMissionTuning.longest_outage || mapper_.frame().isInDoubt()))
    abandon(GoalResult::kInputLost, missing->reason);
  if (goal_ && goal_->executor->isOverdue(now, mapper_.poses().latest().pose.position, envelope().cruise))
    abandon(GoalResult::kNoRoute, "no way was found that gets nearer within planner.patience");
}

}  // namespace raptor
