#include "raptor/plan_manage/journey.h"

#include <utility>

#include "raptor/active_perception/yaw_planner.h"
#include "raptor/common/text.h"
#include "raptor/trajectory/brake.h"

namespace raptor {

constexpr const char* kOnDetour = "moving to where the way on can be seen";

Journey::Journey(const Path& waypoints, const Settings& settings, Replanner& replanner)
    : replanner_(replanner),
      route_(waypoints, settings.planner),
      progress_(settings.planner.patience),
      random_(settings.planner.seed) {
  if (settings.planner.explore) explorer_.emplace();
}

Journey::Step Journey::end(GoalResult result, std::string reason) {
  Step step;
  step.result = result;
  step.reason = std::move(reason);
  return step;
}

Journey::Step Journey::step(const Situation& situation) {
  const State<3> state = situation.held.position.at(situation.time);
  route_.advance(state, situation.map, situation.envelope);
  if (!route_.clearWaypoint(state.position, situation.map, situation.envelope)) {
    return end(GoalResult::kGoalBlocked, toText(route_.next()) + " is in an obstacle, with no room near it");
  }
  if (std::exchange(planned_waypoint_, route_.passed()) != route_.passed()) {
    progress_.reset();
    replanner_.forget();
    standOff(situation);
  }
  if (auto arrived = arrive(situation)) return *arrived;
  if (auto inspecting = inspectStart(situation)) return *inspecting;
  if (to_see_ && !route_.onDetour()) {  // a viewpoint shows nothing until the sensor has turned
    const double yaw = situation.held.yaw.at(situation.time).position[0];
    look_until_ = look_until_.value_or(situation.envelope.view.yawToFace(*to_see_ - state.position, yaw));
    to_see_.reset();
  }
  if (look_until_) return lookAround(situation);
  if (auto slid = slide(situation)) return *slid;

  if (route_.wantsGuide() && !route_.onDetour() && !std::exchange(just_searched_, true)) {
    // Far, noisy readings can shut a door that a closer look opens, so one failure is not the last word.
    constexpr int kMostFailures = 3;
    failed_searches_ =
        route_.searchGuide(state, situation.map, situation.envelope) ? 0 : failed_searches_ + 1;
    if (failed_searches_ == kMostFailures) {
      return end(GoalResult::kNoRoute, "what has been seen leaves no way to " + toText(route_.next()));
    }
    if (failed_searches_ > 0) {
      look_until_ = situation.held.yaw.at(situation.time).position[0] + 2 * kPi;
      stepAside(situation);
    }
    Step step;
    step.searched = true;
    return step;
  }
  just_searched_ = false;

  const double elapsed = std::min(situation.time - last_time_.value_or(situation.time), 0.5);
  last_time_ = situation.time;
  const bool turning =
      situation.held.yaw.at(situation.time).velocity.norm() > 0.3 * situation.envelope.yaw.velocity;
  switch (progress_.observe(elapsed, state.position, turning, (route_.next() - state.position).norm(),
                            situation.envelope)) {
    case ProgressMonitor::Remedy::kGiveUp:
      return end(GoalResult::kNoRoute, "no way was found that gets nearer to " + toText(route_.next()));
    case ProgressMonitor::Remedy::kLookAround:
      look_until_ = situation.held.yaw.at(situation.time).position[0] + 2 * kPi;
      return lookAround(situation);
    case ProgressMonitor::Remedy::kStepAside:
      stepAside(situation);
      route_.askForGuide();
      break;
    case ProgressMonitor::Remedy::kTryElsewhere:
      shunWayAhead(situation);
      break;
    case ProgressMonitor::Remedy::kNone:
      break;
  }
  return replan(situation);
}

/// Lets the last half second run without replanning, and then waits for the vehicle itself.
std::optional<Journey::Step> Journey::arrive(const Situation& situation) {
  constexpr double kThere = 0.1;   // m
  constexpr double kAtRest = 0.1;  // m/s
  constexpr double kSettling = 3;  // s
  const Curve<3>& held = situation.held.position;
  const bool ends_there = route_.nextIsLast() && (held.end().position - route_.next()).norm() < kThere / 3;
  if (!ends_there || held.endTime() > situation.time + 0.5 ||
      situation.verifier.firstViolation(held, situation.time)) {
    resting_since_.reset();
    return std::nullopt;
  }
  if (held.endTime() > situation.odometry.stamp) return Step();

  const double away = (situation.odometry.pose.position - route_.next()).norm();
  if (away < kThere && situation.odometry.velocity.norm() < kAtRest) {
    if (!route_.nextWasMoved()) return end(GoalResult::kReached, "");
    return end(GoalResult::kReachedNearby,
               "the goal was too close to an obstacle, and was moved to " + toText(route_.next()));
  }
  resting_since_ = resting_since_.value_or(situation.time);
  if (situation.time - *resting_since_ < kSettling) return Step();
  return end(GoalResult::kTrackingLost,
             "the command is at the goal, but the vehicle does not settle within 0.1 m of it");
}

std::optional<Journey::Step> Journey::inspectStart(const Situation& situation) {
  if (situation.start == nullptr) return std::nullopt;
  const State<1> yaw = situation.held.yaw.at(situation.time);
  const auto wanted =
      situation.start->yawToInspect(situation.map.sight(), yaw.position[0], situation.envelope.view);
  if (!wanted) return std::nullopt;
  Step step;
  step.looking = true;
  step.reason = "the view is blank, so it looks to both sides first";
  step.yaw = planTurn(situation.time, yaw, *wanted, situation.envelope.yaw);
  return step;
}

Journey::Step Journey::lookAround(const Situation& situation) {
  const State<1> yaw = situation.held.yaw.at(situation.time);
  sliding_ = false;
  Step step;
  step.looking = true;
  step.reason = "looking around for a way on";
  if (situation.held.brake_time > situation.time) {
    step.motion =
        stopFrom(situation.held.position, situation.time, situation.verifier, situation.envelope.limits);
  }
  step.yaw = planTurn(situation.time, yaw, *look_until_, situation.envelope.yaw);
  if (std::abs(yaw.position[0] - *look_until_) < situation.envelope.view.half_width / 2) look_until_.reset();
  return step;
}

/// From rest, a detour through seen space is flown dead straight. A stall often means that the optimiser
/// cannot thread the little room that there is.
std::optional<Journey::Step> Journey::slide(const Situation& situation) {
  const Curve<3>& held = situation.held.position;
  const Vec3 here = held.at(situation.time).position;
  Step step;
  if (held.endTime() <= situation.time) {
    sliding_ = false;
    if (!route_.onDetour()) return std::nullopt;
    const Curve<3> line =
        straightMove(situation.time, here, route_.leg(here, situation.envelope).target.position,
                     situation.envelope.cruise);
    sliding_ = situation.verifier.accepts(line);
    step.motion = {line, kInfinity};
  }
  if (!sliding_) return std::nullopt;

  const State<1> yaw = situation.held.yaw.at(situation.time);
  const Vec3 wanted = replanner_.insight().frontier.value_or(route_.next()) -
                      (step.motion ? step.motion->curve : held).end().position;
  const double facing = situation.envelope.view.yawToFace(wanted, yaw.position[0]);
  step.yaw = planTurn(situation.time, yaw, facing, situation.envelope.yaw);
  step.looking = true;
  step.reason = kOnDetour;
  return step;
}

Journey::Step Journey::replan(const Situation& situation) {
  const Vec3 here = situation.held.position.at(situation.time).position;
  Leg leg = route_.leg(here, situation.envelope);
  if (explorer_ && !route_.onDetour())
    leg = explorer_->choose(leg, situation.map.grid(), situation.verifier, situation.envelope);
  const Replan replan = replanner_.replan({situation.time, situation.held, leg, situation.envelope,
                                           situation.map.grid(), situation.verifier, route_.shunned(),
                                           situation.start != nullptr
                                               ? std::optional(situation.start->climb(situation.envelope))
                                               : std::nullopt});
  if (!replan.way_found && !route_.onDetour()) route_.askForGuide();
  replanner_.insight().guide = route_.guide();

  Step step;
  step.motion = replan.motion;
  step.yaw = replan.yaw;
  step.replanned = true;
  step.looking = route_.onDetour();
  const double brake_time = replan.motion ? replan.motion->brake_time : situation.held.brake_time;
  const bool waits = !replan.motion && situation.held.position.endTime() <= situation.time;
  if (route_.onDetour()) {
    step.reason = kOnDetour;
  } else if (waits || brake_time < situation.time + situation.envelope.latency) {
    step.reason = "the space ahead has not been seen to be free";
  }
  return step;
}

void Journey::shunWayAhead(const Situation& situation) {
  const Insight& insight = replanner_.insight();
  if (!route_.onDetour() && !insight.plan.empty()) {
    const double blocked = insight.frontier ? project(insight.plan, *insight.frontier).along : 0;
    route_.shun(pointAlong(insight.plan, std::max(blocked, situation.envelope.safeDistance())),
                situation.envelope.resolution);
  }
  route_.setDetour(std::nullopt);
  to_see_.reset();
  route_.askForGuide();
  replanner_.forget();
}

void Journey::stepAside(const Situation& situation) {
  const Vec3 here = situation.held.position.end().position;
  const Vec3 unseen = replanner_.insight().frontier.value_or(route_.next());
  route_.setDetour(
      findViewpoint(here, unseen, situation.map.grid(), situation.verifier, situation.envelope, random_));
  to_see_ = unseen;
  if (!route_.onDetour()) standOff(situation);
  replanner_.forget();
}

void Journey::standOff(const Situation& situation) {
  to_see_.reset();
  route_.setDetour(
      findStandOff(situation.held.position.at(situation.time).position,
                   situation.held.yaw.at(situation.time).position[0] + situation.envelope.view.yaw,
                   route_.next(), situation.map.grid(), situation.verifier, situation.envelope));
}

}  // namespace raptor
