#include "raptor/plan_manage/mission/journey.h"

#include <utility>

#include "raptor/active_perception/yaw_planner.h"
#include "raptor/common/text.h"
#include "raptor/vehicle/autopilot_profile.h"

namespace raptor {

namespace {

/// So that it ends no lower than `height`.
void raise(Leg& leg, double height) {
  const double rise = std::max(height - leg.target.position.z(), 0.0);
  leg.target.position.z() += rise;
  if (rise > 0) leg.target.velocity.z() = 0;
  for (size_t i = 1; i < leg.path.size(); ++i)
    leg.path[i].z() += rise * static_cast<double>(i) / static_cast<double>(leg.path.size() - 1);
}

}  // namespace

Journey::Journey(const Path& waypoints, std::optional<double> yaw, const Settings& settings,
                 Replanner& replanner)
    : replanner_(replanner),
      settings_(settings.planner),
      waypoints_(waypoints, settings.planner),
      final_yaw_(yaw),
      tolerance_(goalTolerance(settings)),
      deadline_(settings.planner.patience),
      random_(settings.planner.seed) {
  if (settings.planner.explore) explorer_.emplace();
}

void Journey::moveWaypoints(const Pose& change) {
  waypoints_.move(change);
  if (route_) route_->move(change);
  if (final_yaw_) *final_yaw_ += bearing(change.rotation.col(0));
  recovery_.reset();
  stalls_ = {};
  circling_ = {};
}

std::string Journey::nameOfNext(const Situation& situation) const {
  return toText(situation.to_estimate * waypoints_.next());
}

Route::Inputs Journey::routeInputs(const Situation& situation) const {
  return {situation.time,
          situation.held.position.at(situation.time),
          situation.yaw() + situation.envelope.view().yaw,
          waypoints_,
          situation.map,
          situation.envelope};
}

Step Journey::step(const Situation& situation) {
  const State<3> state = situation.held.position.at(situation.time);
  wake_.add(state.position);
  if (waypoints_.advance(state.position, situation.map.memory()) || !route_)
    route_.emplace(routeInputs(situation), settings_);
  const bool has_room = waypoints_.clearNext(state.position, situation.map, situation.envelope);
  route_->advance(routeInputs(situation));
  if (!has_room)
    return Step::ending(GoalResult::kGoalBlocked,
                        nameOfNext(situation) + " is in an obstacle, with no room near it");
  const bool occupied = recovery_ && !recovery_->travels();
  if (!occupied && std::exchange(begun_waypoint_, waypoints_.passed()) != waypoints_.passed()) {
    stalls_ = {};
    circling_ = {};
    beginAfresh();
  }
  if (auto arrived = arrive(situation)) return *arrived;

  const std::optional<Mover> in_the_way = moverInTheWay(situation);
  noteWhoStands(in_the_way, situation);
  if (auto end = occupied ? std::nullopt : watchForTrouble(situation, in_the_way.has_value())) return *end;
  if (auto recovering = recover(situation)) return *recovering;

  const bool searches = planned_since_search_ && route_->needsSearch(routeInputs(situation));
  if (!searches && !route_->isSearching() && facesAwayFromRamp(situation))
    recoverFrom(Trouble::kRampOutOfView, 1, situation);
  if (auto recovering = recover(situation)) return *recovering;
  Step step = searches ? searchRoute(situation) : flyRoute(situation);
  const bool is_slow = state.velocity.norm() < 0.7 * situation.envelope.cruise.velocity;
  if (in_the_way && is_slow && step.result == GoalResult::kUnderWay) step.reason = kYielding;
  return step;
}

/// Lets the last half second run without replanning, and then waits for the vehicle itself.
std::optional<Step> Journey::arrive(const Situation& situation) {
  constexpr double kOnGoal = 0.033;  // m
  constexpr double kAtRest = 0.1;    // m/s
  constexpr double kStaying = 1;     // s there, which show rest where the velocity is too noisy to
  constexpr double kSettling = 10;   // s, which a soft controller may need
  const Curve<3>& held = situation.held.position;
  const bool ends_there =
      waypoints_.nextIsLast() && (held.end().position - waypoints_.next()).norm() < kOnGoal;
  if (!ends_there || held.endTime() > situation.time + 0.5 ||
      situation.verifier.firstViolation(held, situation.time)) {
    arrival_.reset();
    return std::nullopt;
  }
  if (auto turning = turnToFinalYaw(situation)) return turning;
  if (held.endTime() > situation.odometry.stamp) return Step();
  if (!arrival_) arrival_ = {situation.time, situation.time};

  constexpr double kFacing = 0.1;  // rad
  const double yaw = bearing(situation.odometry.pose.rotation.col(0));
  const bool there = std::abs(wrapAngle(yaw - final_yaw_.value_or(yaw))) < kFacing &&
                     (situation.odometry.pose.position - waypoints_.next()).norm() < tolerance_;
  if (!there) arrival_->vehicle_away_at = situation.time;
  if (there && (situation.odometry.velocity.norm() < kAtRest ||
                situation.time - arrival_->vehicle_away_at > kStaying)) {
    if (!waypoints_.nextWasMoved()) return Step::ending(GoalResult::kReached, "");
    return Step::ending(GoalResult::kReachedNearby,
                        "the goal was too close to an obstacle, and was moved to " + nameOfNext(situation));
  }
  if (situation.time - arrival_->since < kSettling) return Step();
  return Step::ending(GoalResult::kTrackingLost,
                      "the command is at the goal, but the vehicle does not settle within " +
                          toText(tolerance_) + " m of it");
}

std::optional<Step> Journey::turnToFinalYaw(const Situation& situation) const {
  if (!final_yaw_) return std::nullopt;
  const State<1> yaw = situation.held.yaw.at(situation.time);
  const double wanted = yaw.position[0] + wrapAngle(*final_yaw_ - yaw.position[0]);
  const bool ends_there = std::abs(situation.held.yaw.end().position[0] - wanted) < 0.005;
  if (ends_there && std::abs(yaw.position[0] - wanted) < 0.02 && yaw.velocity.norm() < 0.05)
    return std::nullopt;
  Step step;
  step.reason = "turning to the final heading";
  if (!ends_there) step.yaw = planTurn(situation.time, yaw, wanted, situation.envelope.yaw);
  return step;
}

std::optional<Step> Journey::recover(const Situation& situation) {
  std::optional<Step> step = recovery_ ? recovery_->step(situation) : std::nullopt;
  if (!step) recovery_.reset();
  return step;
}

Step Journey::searchRoute(const Situation& situation) {
  planned_since_search_ = false;
  const Route::Search outcome = route_->search(routeInputs(situation), standing_);
  if (outcome == Route::Search::kDone) failed_searches_ = 0;
  if (outcome == Route::Search::kTooLong) recoverFrom(Trouble::kMoverInTheWay, 1, situation);
  const auto hopeless = outcome == Route::Search::kNoRoute
                            ? recoverFrom(Trouble::kNoRoute, ++failed_searches_, situation)
                            : std::nullopt;
  if (hopeless) return Step::ending(GoalResult::kNoRoute, *hopeless);
  Step step;
  step.searched = true;
  return step;
}

Step Journey::flyRoute(const Situation& situation) {
  planned_since_search_ = true;
  Leg leg = route_->leg(routeInputs(situation));
  if (explorer_) leg = explorer_->choose(leg, situation.map.grid(), situation.verifier, situation.envelope);
  const bool is_on_the_way = !leg.guided && (leg.target.position - waypoints_.next()).norm() > 1;
  if (const auto overhead = situation.envelope.overhead(); overhead && is_on_the_way) raise(leg, *overhead);
  Step step = flyLeg(situation, leg);

  const double brake_time = step.motion ? step.motion->brakeTime() : situation.held.brake_time;
  if ((!step.motion && situation.isAtRest()) || brake_time < situation.time + situation.envelope.latency)
    step.reason = "the space ahead has not been seen to be free";
  return step;
}

Step Journey::flyLeg(const Situation& situation, const Leg& leg) {
  const auto start_climb =
      situation.start != nullptr ? std::optional(situation.start->climb(situation.envelope)) : std::nullopt;
  Replan replan =
      replanner_.replan({situation.time, situation.held, leg, situation.envelope, situation.map.grid(),
                         situation.verifier, route_->blacklist().avoided(), start_climb});
  last_attempt_ = {std::move(replan.plan), replan.frontier};
  replanner_.display().guide = route_->path();
  Step step;
  step.motion = std::move(replan.motion);
  step.yaw = std::move(replan.yaw);
  step.replanned = true;
  if (replan.yields) step.reason = kYielding;
  return step;
}

}  // namespace raptor
