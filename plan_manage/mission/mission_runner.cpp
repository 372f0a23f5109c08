#include "raptor/plan_manage/mission/mission_runner.h"

#include <utility>

#include "raptor/common/mission_rules.h"
#include "raptor/plan_manage/mission/inputs.h"
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/plan_manage/mission/mission_tuning.h"

namespace raptor {
namespace {

bool isArrival(GoalResult result) {
  return result == GoalResult::kReached || result == GoalResult::kReachedNearby;
}
bool isBlocked(GoalResult result) {
  return result == GoalResult::kGoalBlocked || result == GoalResult::kNoRoute;
}

}  // namespace

MissionRunner::MissionRunner(Planner& planner, PlannerLink& link)
    : planner_(planner), link_(link), failsafe_(planner.mission().settings().failsafe) {}

/// All that can be known before anything moves.
std::optional<std::string> MissionRunner::faultOfPlan(const MissionPlan& plan) const {
  if (plan.steps.empty()) return "a mission needs steps";
  std::vector<Zone> zones = standing_zones_.value_or(planner_.mission().zones());
  for (const Zone& zone : plan.zones) {
    if (const auto fault = faultOf(zone)) return fault->text;
    zones.push_back(zone);
  }
  const Airspace airspace = Airspace::of(planner_.limits(), zones);
  for (size_t i = 0; i < plan.steps.size(); ++i) {
    const MissionStep& each = plan.steps[i];
    if (const auto fault = faultOf(each, i > 0 ? &plan.steps[i - 1] : nullptr))
      return nameOfStep(plan, i) + ": " + fault->text;
    if (each.kind != MissionStep::kGo) continue;
    auto fault = faultOfGoal({each.place}, planner_.siteToOdometry(), planner_.limits());
    if (!fault && !each.leg.skip_if_blocked) fault = zoneAgainst({each.place}, airspace);
    if (fault) return nameOfStep(plan, i) + ": " + *fault;
  }
  return std::nullopt;
}

std::optional<std::string> MissionRunner::start(const MissionPlan& plan, double now) {
  if (auto fault = faultOfPlan(plan)) return fault;
  if (planner_.mission().isHalted() && !plan_.steps.empty() && toYaml(plan) == toYaml(plan_))
    return "this mission was stopped; resume, or send another";
  end(GoalResult::kReplaced, "a new mission came");
  run(plan, now);
  is_going_home_ = false;
  restoreZones();
  if (plan.zones.empty()) return std::nullopt;
  std::vector<Zone> zones = standing_zones_.emplace(planner_.mission().zones());
  zones.insert(zones.end(), plan.zones.begin(), plan.zones.end());
  planner_.setZones(zones);
  return std::nullopt;
}

/// The zones of the mission before it stay.
void MissionRunner::goHome(const std::string& name, bool lands, double now) {
  end(GoalResult::kReplaced, "it went " + name);
  MissionPlan plan{{{MissionStep::kHome}}, {}, "", name};
  if (lands) plan.steps.push_back({MissionStep::kLand});
  run(plan, now);
  is_going_home_ = true;
}

void MissionRunner::run(const MissionPlan& plan, double now) {
  link_.flushGoal(now);
  planner_.cancel();
  planner_.resume();
  plan_ = plan;
  previous_ = progress_;
  progress_ = {previous_.id + 1, plan.name, GoalResult::kUnderWay};
  for (const MissionStep& each : plan.steps) progress_.steps.push_back({each});
  goal_id_ = judged_goal_ = link_.newestGoalId();
  restarts_ = planner_.mission().mapper().restarts();
}

void MissionRunner::end(GoalResult result, const std::string& detail) {
  if (!isUnderWay()) return;
  progress_.result = result;
  progress_.detail = detail;
  progress_.is_paused = false;
  StepProgress& present = progress_.steps[progress_.step];
  if (present.result == GoalResult::kUnderWay) present = {present.step, result, detail};
}

void MissionRunner::setZones(const std::vector<Zone>& zones) {
  planner_.setZones(zones);
  standing_zones_.reset();
}

void MissionRunner::restoreZones() {
  if (const auto zones = std::exchange(standing_zones_, std::nullopt)) planner_.setZones(*zones);
}

bool MissionRunner::wantsControl() const { return isUnderWay() && isLeg(); }

void MissionRunner::update(double now) {
  checkFailsafe(now);
  const double elapsed = std::max(now - std::exchange(now_, now), 0.0);
  if (planner_.mission().isHalted()) end(GoalResult::kStopped, "emergency stop");
  if (link_.newestGoalId() != goal_id_) end(GoalResult::kReplaced, "a new goal came");
  if (planner_.mission().mapper().restarts() != restarts_)
    end(GoalResult::kInputLost, "the odometry or the clock began anew");
  if (!isUnderWay()) return;
  progress_.is_paused = planner_.mission().isPaused();

  const auto result = [&] { return progress_.steps[progress_.step].result; };
  if (result() == GoalResult::kUnderWay) isLeg() ? watchLeg(now) : watchRequest();
  if (!isUnderWay() || result() == GoalResult::kUnderWay) return;
  // Between two steps there is no goal for a pilot to end, and the mission must not go on behind their back.
  if (result() != GoalResult::kNone && isLeg() && link_.control_ == Control::kPilot)
    return end(GoalResult::kTrackingLost, "a pilot took control");
  if (progress_.is_paused) return;
  if (result() != GoalResult::kNone) {
    to_wait_ -= elapsed;
    if (to_wait_ > 0) return;
    if (progress_.step + 1 == plan_.steps.size()) return end(GoalResult::kReached, "");
    // The next leg would be refused for an outage that a leg under way sits out.
    if (planner_.status().state == FlightState::kWaiting && -to_wait_ < kMissionTuning.longest_outage) return;
    ++progress_.step;
  }
  beginStep(now);
}

void MissionRunner::beginStep(double now) {
  const Mission& mission = planner_.mission();
  if (link_.request().result == RequestResult::kUnderWay) return;  // one from before the mission
  progress_.steps[progress_.step].result = GoalResult::kUnderWay;
  follows_trail_ = step().kind == MissionStep::kHome;
  if (follows_trail_) return beginLeg(mission.wayHome(), now);
  if (step().kind == MissionStep::kGo) {
    if (const auto fault = zoneAgainst({step().place}, mission.airspace()))
      return endStep(GoalResult::kGoalBlocked, *fault);
    return beginLeg({step().place}, now);
  }
  const bool takes_off = step().kind == MissionStep::kTakeOff;
  if (takes_off != (mission.phase() == FlightPhase::kOnGround))
    return endStep(GoalResult::kReached,
                   takes_off ? "it was in the air already" : "it was on the ground already");
  if (const auto refusal = takes_off ? link_.beginTakeOff(step().height, now) : link_.beginLanding(now))
    endStep(GoalResult::kNotReady, *refusal);
}

void MissionRunner::beginLeg(const Path& waypoints, double now) {
  link_.giveGoal({waypoints, std::nullopt, now, step().leg});
  goal_id_ = link_.newestGoalId();
}

void MissionRunner::watchLeg(double now) {
  const GoalReport goal = planner_.status().goal;
  if (goal.id != goal_id_) return;  // it waits for control
  const bool is_within_tolerance =
      (planner_.mission().commandedPlace() - step().place).norm() < step().leg.tolerance.value_or(0);
  if (goal.result == GoalResult::kUnderWay) {
    if (is_within_tolerance && mayFlyThrough()) endStep(GoalResult::kReached, "");
  } else if (isBlocked(goal.result) && std::exchange(follows_trail_, false)) {
    beginLeg({planner_.mission().wayHome().back()}, now);
  } else {
    endStep(isBlocked(goal.result) && is_within_tolerance ? GoalResult::kReachedNearby : goal.result,
            goal.detail);
  }
}

/// Whether the next leg can be begun at speed.
bool MissionRunner::mayFlyThrough() const {
  if (step().wait > 0 || progress_.step + 1 == plan_.steps.size()) return false;
  const MissionStep& next = plan_.steps[progress_.step + 1];
  return next.kind == MissionStep::kGo && next.leg.within == kInfinity &&
         next.leg.max_vel >= step().leg.max_vel && !zoneAgainst({next.place}, planner_.mission().airspace());
}

void MissionRunner::watchRequest() {
  const RequestReport& request = link_.request();
  if (request.result == RequestResult::kUnderWay) return;
  endStep(request.result == RequestResult::kDone ? GoalResult::kReached : GoalResult::kNotReady,
          request.detail);
}

void MissionRunner::endStep(GoalResult result, const std::string& detail) {
  const bool is_skipped = isBlocked(result) && step().leg.skip_if_blocked;
  progress_.steps[progress_.step] = {step(), result, detail, is_skipped};
  to_wait_ = is_skipped ? 0 : step().wait;
  if (!isArrival(result) && !is_skipped)
    end(result, nameOfStep(plan_, progress_.step) + (detail.empty() ? "" : ": " + detail));
}

/// A way home that has failed is not tried again.
void MissionRunner::checkFailsafe(double now) {
  const Mission& mission = planner_.mission();
  const GoalReport& goal = planner_.status().goal;
  const bool is_own = goal.id == goal_id_;
  const bool has_failed = !isUnderWay() && !(is_own && is_going_home_) &&
                          isBlocked(is_own ? progress_.result : goal.result) &&
                          std::exchange(judged_goal_, goal.id) != goal.id;
  if (mission.phase() == FlightPhase::kTakingOff) return;
  const std::optional<Failsafe::Action> action = failsafe_.check(has_failed, now);
  const bool flies = mission.phase() == FlightPhase::kHoveringByItself ||
                     (mission.phase() == FlightPhase::kInFlight && link_.control_ != Control::kPilot);
  if (action && flies && !mission.isHalted() && link_.request().result != RequestResult::kUnderWay)
    goHome(action->name, action->lands, now);
}

}  // namespace raptor
