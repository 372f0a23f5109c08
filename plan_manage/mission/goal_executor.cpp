#include "raptor/plan_manage/mission/goal_executor.h"

#include <utility>

#include "raptor/active_perception/yaw_planner.h"
#include "raptor/common/text.h"
#include "raptor/plan_manage/mission/goal_tuning.h"
#include "raptor/plan_manage/replan/goal_placement.h"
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

/// A waypoint is moved no further than its leg's tolerance.
PlannerSettings suitedTo(const LegOptions& leg, PlannerSettings settings) {
  settings.goal_shift = std::min(settings.goal_shift, leg.tolerance.value_or(kInfinity));
  return settings;
}

}  // namespace

GoalExecutor::GoalExecutor(const Path& waypoints, std::optional<double> yaw, const LegOptions& leg,
                           const Settings& settings, Replanner& replanner)
    : replanner_(replanner),
      settings_(suitedTo(leg, settings.planner)),
      waypoints_(waypoints, settings_),
      final_yaw_(yaw),
      tolerance_(leg.tolerance.value_or(goalTolerance(settings))),
      leg_(leg),
      deadline_(settings.planner.patience),
      random_(settings.planner.seed) {
  if (settings.planner.explore) explorer_.emplace();
  if (leg.heading || leg.look_at) facing_.emplace(leg);
  if (leg.heading) final_yaw_ = leg.heading;
  const Vec3 to_point = leg.look_at.value_or(waypoints.back()) - waypoints.back();
  if (to_point.head<2>().norm() > kGoalTuning.near_enough) final_yaw_ = bearing(to_point);
}

void GoalExecutor::pause() {
  deadline_.pause();
  stalls_.pause();
  arrival_.reset();
  if (facing_) facing_->interrupt();
}

void GoalExecutor::moveWaypoints(const Pose& change) {
  waypoints_.move(change);
  if (route_) route_->move(change);
  if (final_yaw_) *final_yaw_ += bearing(change.rotation.col(0));
  if (facing_) facing_->move(change);
  if ((change * waypoints_.next() - waypoints_.next()).norm() < kGoalTuning.near_enough) return;
  recovery_.reset();
  stalls_ = {};
  circling_ = {};
}

std::string GoalExecutor::nameOfNext(const PlanningContext& context) const {
  return toText(context.to_site * waypoints_.next());
}

Route::Inputs GoalExecutor::routeInputs(const PlanningContext& context) const {
  return {context.time,
          context.held.position.at(context.time),
          context.yaw() + context.envelope.view().yaw,
          waypoints_,
          context.map,
          context.envelope};
}

Decision GoalExecutor::step(const PlanningContext& context) {
  const State<3> state = context.held.position.at(context.time);
  trail_.add(state.position);
  if (waypoints_.advance(state.position, context.map.memory()) || !route_)
    route_.emplace(routeInputs(context), settings_);
  const bool has_room = waypoints_.clearNext(state.position, context.map, context.envelope);
  route_->advance(routeInputs(context));
  if (!has_room)
    return Decision::ending(GoalResult::kGoalBlocked,
                            nameOfNext(context) + " is in an obstacle, with no room near it");
  if (leg_.skip_if_blocked && seemsBuried(waypoints_.next(), state.position, context.map.grid()))
    return Decision::ending(GoalResult::kGoalBlocked,
                            nameOfNext(context) + " seems to be inside an obstacle");
  const bool occupied = recovery_ && !recovery_->travels();
  if (!occupied && std::exchange(begun_waypoint_, waypoints_.passed()) != waypoints_.passed()) {
    stalls_ = {};
    circling_ = {};
    beginAfresh();
  }
  if (auto arrived = arrive(context)) return *arrived;

  const std::optional<Mover> in_the_way = moverInTheWay(context);
  noteWhoStands(in_the_way, context);
  if (occupied || in_the_way || (facing_ && !recovery_ && facing_->isTurning())) stalls_.pause();
  if (auto end = occupied ? std::nullopt : watchForTrouble(context, in_the_way.has_value())) return *end;
  if (auto recovering = recover(context)) return *recovering;

  const bool searches = planned_since_search_ && route_->needsSearch(routeInputs(context));
  if (!searches && !route_->isSearching() && (!facing_ || facing_->isScouting()) &&
      facesAwayFromRamp(context))
    recoverFrom(Trouble::kRampOutOfView, 1, context);
  if (auto recovering = recover(context)) return *recovering;
  Decision step = searches ? searchRoute(context) : flyRoute(context);
  const bool is_slow = state.velocity.norm() < 0.7 * context.envelope.cruise.velocity;
  if (in_the_way && is_slow && step.result == GoalResult::kUnderWay) step.reason = kYielding;
  return step;
}

/// Lets the last half second run without replanning, and then waits for the vehicle itself.
std::optional<Decision> GoalExecutor::arrive(const PlanningContext& context) {
  const Curve<3>& held = context.held.position;
  const bool ends_there =
      waypoints_.nextIsLast() && (held.end().position - waypoints_.next()).norm() < kGoalTuning.on_goal;
  if (!ends_there || held.endTime() > context.time + 0.5 ||
      context.verifier.firstViolation(held, context.time)) {
    arrival_.reset();
    return std::nullopt;
  }
  if (auto turning = turnToFinalYaw(context)) return turning;
  if (held.endTime() > context.odometry.stamp) return Decision();
  if (!arrival_) arrival_ = {context.time, context.time};

  const double yaw = bearing(context.odometry.pose.rotation.col(0));
  const bool there = std::abs(wrapAngle(yaw - final_yaw_.value_or(yaw))) < kGoalTuning.facing &&
                     (context.odometry.pose.position - waypoints_.next()).norm() < tolerance_;
  if (!there) arrival_->vehicle_away_at = context.time;
  if (there && (context.odometry.velocity.norm() < kGoalTuning.at_rest ||
                context.time - arrival_->vehicle_away_at > kGoalTuning.staying)) {
    if (!waypoints_.nextWasMoved()) return Decision::ending(GoalResult::kReached, "");
    if (looksAgainAtPrior(context)) return std::nullopt;
    return Decision::ending(GoalResult::kReachedNearby,
                            "the goal was too close to an obstacle, and was moved to " + nameOfNext(context));
  }
  if (context.time - arrival_->since < kGoalTuning.settling) return Decision();
  return Decision::ending(GoalResult::kTrackingLost,
                          "the command is at the goal, but the vehicle does not settle within " +
                              toText(tolerance_) + " m of it");
}

std::optional<Decision> GoalExecutor::turnToFinalYaw(const PlanningContext& context) const {
  if (!final_yaw_) return std::nullopt;
  const State<1> yaw = context.held.yaw.at(context.time);
  const double wanted = yaw.position[0] + wrapAngle(*final_yaw_ - yaw.position[0]);
  const bool ends_there = std::abs(context.held.yaw.end().position[0] - wanted) < 0.005;
  if (ends_there && std::abs(yaw.position[0] - wanted) < 0.02 && yaw.velocity.norm() < 0.05)
    return std::nullopt;
  Decision step;
  step.reason = "turning to the final heading";
  if (!ends_there) step.yaw = planTurn(context.time, yaw, wanted, context.envelope.yaw);
  return step;
}

std::optional<Decision> GoalExecutor::recover(const PlanningContext& context) {
  std::optional<Decision> step = recovery_ ? recovery_->step(context) : std::nullopt;
  if (!step) recovery_.reset();
  if (step && facing_ && !facing_->isScouting()) facing_->interrupt();
  return step;
}

Decision GoalExecutor::searchRoute(const PlanningContext& context) {
  planned_since_search_ = false;
  Route::Search outcome = route_->search(routeInputs(context), standing_);
  // Far readings err by more than a corridor is wide, and there is no other way to try. So it flies up to
  // what seems to block it.
  if (outcome == Route::Search::kNoRoute && leg_.within < kInfinity &&
      !context.map.memory().isNearPath(slice(route_->path(), 0, kGoalTuning.close_look),
                                       context.envelope.clearance.radius()))
    outcome = Route::Search::kUnderWay;
  if (outcome == Route::Search::kDone) failed_searches_ = 0;
  if (outcome == Route::Search::kTooLong) recoverFrom(Trouble::kMoverInTheWay, 1, context);
  const auto hopeless = outcome == Route::Search::kNoRoute
                            ? recoverFrom(Trouble::kNoRoute, ++failed_searches_, context)
                            : std::nullopt;
  if (hopeless) return Decision::ending(GoalResult::kNoRoute, *hopeless);
  Decision step;
  step.searched = true;
  return step;
}

Decision GoalExecutor::flyRoute(const PlanningContext& context) {
  planned_since_search_ = true;
  if (auto turning = facing_ ? facing_->turn(context, route_->path()) : std::nullopt) return *turning;
  Leg leg = route_->leg(routeInputs(context));
  if (explorer_) leg = explorer_->choose(leg, context.map.grid(), context.verifier, context.envelope);
  const bool is_on_the_way = !leg.guided && (leg.target.position - waypoints_.next()).norm() > 1;
  if (const auto overhead = context.envelope.overhead(); overhead && is_on_the_way && !facing_)
    raise(leg, *overhead);
  Decision step = flyLeg(context, leg, facing_ && facing_->fliesSideways());

  const double brake_time = step.motion ? step.motion->brakeTime() : context.held.brake_time;
  if ((!step.motion && context.isAtRest()) || brake_time < context.time + context.envelope.latency)
    step.reason = "the space ahead has not been seen to be free";
  if (facing_) facing_->review(context, last_attempt_.seen(), step);
  return step;
}

Decision GoalExecutor::flyLeg(const PlanningContext& context, const Leg& leg, bool sideways) {
  const auto start_climb =
      context.start != nullptr ? std::optional(context.start->climb(context.envelope)) : std::nullopt;
  Replan replan = replanner_.replan({context.time, context.held, leg, context.envelope, context.map.grid(),
                                     context.verifier, route_->blacklist().avoided(), start_climb, sideways});
  last_attempt_ = {std::move(replan.plan), replan.frontier};
  replanner_.display().guide = route_->path();
  Decision step;
  step.motion = std::move(replan.motion);
  step.replanned = replan.yaw.has_value();
  step.yaw = std::move(replan.yaw);
  if (replan.yields) step.reason = kYielding;
  return step;
}

}  // namespace raptor
