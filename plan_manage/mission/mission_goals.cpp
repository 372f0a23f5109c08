// How the mission takes a goal, and ends it.
#include "raptor/common/mission_rules.h"
#include "raptor/plan_manage/mission/inputs.h"
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/plan_manage/mission/mission_tuning.h"

namespace raptor {
namespace {

bool areWithin(double distance, const Path& some, const Path& others) {
  const auto is_same = [&](const Vec3& a, const Vec3& b) { return (a - b).norm() < distance; };
  return std::equal(some.begin(), some.end(), others.begin(), others.end(), is_same);
}

}  // namespace

void Mission::setGoal(const Path& waypoints, double now, std::optional<double> yaw) {
  constexpr double kRounding = 1e-6;
  const Pose to_site = mapper_.siteToEstimate().inverse();
  if (yaw) *yaw += bearing(to_site.rotation.col(0));
  Goal goal{transformed(waypoints, to_site), yaw};
  const bool is_sent_again =
      goal_ && goal_->line.empty() && areWithin(kRounding, goal_->waypoints, goal.waypoints) &&
      (yaw && goal_->yaw ? std::abs(wrapAngle(*yaw - *goal_->yaw)) < kRounding : yaw == goal_->yaw);
  if (!is_sent_again) return begin(std::move(goal), now);
  status_.goal.result = GoalResult::kReplaced;
  countGoal(GoalResult::kUnderWay, "");
}

void Mission::setLeg(const Vec3& from, const Path& waypoints, const LegOptions& leg, double now) {
  if (const auto fault = faultOf(leg)) return refuseGoal(GoalResult::kInvalidGoal, fault->text);
  if (!from.allFinite()) return refuseGoal(GoalResult::kInvalidGoal, "the leg's start is not finite");
  Path line{from};
  line.insert(line.end(), waypoints.begin(), waypoints.end());
  begin({waypoints, std::nullopt, leg, line}, now);
}

void Mission::begin(Goal goal, double now) {
  const Path& waypoints = goal.waypoints;
  if (const auto fault = faultOfGoal(waypoints, mapper_.siteToEstimate(), settings_.limits))
    return refuseGoal(GoalResult::kInvalidGoal, *fault);
  if (const auto fault = zoneAgainst(waypoints, airspace_))
    return refuseGoal(GoalResult::kInvalidGoal, *fault);
  if (goal.yaw && !(std::abs(*goal.yaw) < 1e3))
    return refuseGoal(GoalResult::kInvalidGoal, "the heading is not finite");
  if (is_halted_ && areWithin(kSamePlace, waypoints, last_given_))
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
  status_.goal_position = mapper_.siteToEstimate() * waypoints.back();
  goal.executor = std::make_unique<GoalExecutor>(waypoints, goal.yaw, goal.leg, settings_, replanner_);
  goal.executor->moveWaypoints(mapper_.siteToSteady());
  last_given_ = waypoints;
  goal_ = std::move(goal);
  if (home_trail_.empty()) {
    home_trail_.add(mapper_.siteToSteady() * commandedPlace(), mapper_.map().grid());
    sortZones();
  }
  ready_time_ = now;
  is_halted_ = false;
  plan_is_due_ = true;
  trustNearSpace();
}

void Mission::setLimits(const LimitSettings& limits) {
  settings_.limits = limits;
  mapper_.setLimits(autopilot_.constrain(limits));
  checkWaypointsLeft();
}

void Mission::checkWaypointsLeft() {
  plan_is_due_ = true;
  if (!goal_) return;
  const Path left(goal_->waypoints.begin() + goal_->executor->waypointsPassed(), goal_->waypoints.end());
  if (const auto fault = faultOfGoal(left, mapper_.siteToEstimate(), settings_.limits))
    return abandon(GoalResult::kInvalidGoal, *fault);
  if (const auto fault = zoneAgainst(left, airspace_)) abandon(GoalResult::kGoalBlocked, *fault);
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
  is_paused_ = false;
}

void Mission::cancel() {
  abandon(GoalResult::kCancelled, "");
  is_paused_ = false;
}

/// A copy may have come through a transform that has moved a little.
bool Mission::isStoppedGoal(const Path& waypoints) const {
  return is_halted_ && areWithin(kSamePlace, waypoints, standingGoal());
}

/// The limits on a goal's time, which hold in every mode.
void Mission::checkGoal(double now, const std::optional<InputFault>& missing) {
  if (!missing) ready_time_ = now;
  if (missing && (now - ready_time_ > kMissionTuning.longest_outage || mapper_.frame().isInDoubt()))
    abandon(GoalResult::kInputLost, missing->reason);
  if (goal_ && is_paused_) return goal_->executor->pause();
  if (goal_ && goal_->executor->isOverdue(now, mapper_.poses().latest().pose.position, envelope().cruise))
    abandon(GoalResult::kNoRoute, "no way was found that gets nearer within planner.patience");
}

}  // namespace raptor
