// What holds up the pursuit of a goal, and which recovery answers it.
#include "raptor/common/text.h"
#include "raptor/plan_manage/mission/goal_executor.h"
#include "raptor/plan_manage/mission/goal_tuning.h"

namespace raptor {

/// Begins a recovery if the start or a stall calls for one. Returns the goal's end if there is none to begin.
std::optional<Decision> GoalExecutor::watchForTrouble(const PlanningContext& context, bool is_yielding) {
  const Envelope& envelope = context.envelope;
  if (context.start != nullptr) {
    if (const auto trapped = context.start->whyTrapped(waypoints_.next(), envelope.view(), context.verifier))
      return Decision::ending(GoalResult::kNotReady, *trapped);
    if (context.start->needsInspection(context.map, envelope.view())) {
      recoverFrom(Trouble::kBlankStart, 1, context);
      return std::nullopt;
    }
    if (!recovery_ && context.isAtRest() &&
        context.start->isTooLow(context.yaw(), envelope, context.map.grid())) {
      const auto refusal = recoverFrom(Trouble::kLowStart, 1, context);
      return refusal ? std::optional(Decision::ending(GoalResult::kNotReady, *refusal)) : std::nullopt;
    }
  }
  if (circling_.observe(waypoints_.next() - context.here()))
    return Decision::ending(GoalResult::kNoRoute,
                            "it has flown right round " + nameOfNext(context) + ", and found no way in");
  if (is_yielding || route_->isSearching()) return std::nullopt;
  const bool turning = context.held.yaw.at(context.time).velocity.norm() > 0.3 * envelope.yaw.velocity;
  const int stalls = stalls_.observe(context.time, context.here(),
                                     visibleSlopesOf(envelope).lengthOf(waypoints_.next() - context.here()),
                                     turning, envelope);
  const auto hopeless = stalls > 0 ? recoverFrom(Trouble::kStall, stalls, context) : std::nullopt;
  return hopeless ? std::optional(Decision::ending(GoalResult::kNoRoute, *hopeless)) : std::nullopt;
}

std::optional<std::string> GoalExecutor::recoverFrom(Trouble trouble, int times,
                                                     const PlanningContext& context) {
  const auto lookAround = [&] { recovery_ = std::make_unique<Turn>(context, context.yaw() + 2 * kPi); };
  switch (trouble) {
    case Trouble::kLowStart: {
      const std::optional<Vec3> place = context.start->lift(context.envelope);
      if (!place)
        return "the vehicle is too low over what is under it: take off first, or set sensor.clear_above";
      recovery_ = std::make_unique<MoveTo>(
          context, *place, "lifting through the air that sensor.clear_above vouches for", random_);
      break;
    }
    case Trouble::kBlankStart:
      recovery_ = std::make_unique<InspectStart>(context);
      break;
    case Trouble::kRampOutOfView:
      recovery_ = std::make_unique<Turn>(
          context,
          context.envelope.view().yawToFace(pointAlong(route_->path(), 1) - context.here(), context.yaw()));
      break;
    case Trouble::kMoverInTheWay:
      recovery_ = std::make_unique<Wait>(context, *standing_);
      break;
    case Trouble::kNoRoute:
      if (times >= kGoalTuning.most_searches)
        return "what has been seen leaves no way to " + nameOfNext(context);
      times == 1 ? lookAround() : stepAside(context);
      route_->invalidate();
      break;
    case Trouble::kStall:
      if (times > kGoalTuning.most_stalls)
        return "no way was found that gets nearer to " + nameOfNext(context);
      blacklistWayAhead(times, context);
      stepAside(context);
      break;
  }
  return std::nullopt;
}

/// From rest, the local planner would rather set off where it can see than wait, and so give up height.
bool GoalExecutor::facesAwayFromRamp(const PlanningContext& context) const {
  const State<3> state = context.held.position.at(context.time);
  const Vec3 first = pointAlong(route_->path(), 1) - state.position;
  if (state.velocity.norm() > kGoalTuning.slow * context.envelope.cruise.velocity ||
      first.head<2>().norm() < 0.5 || context.envelope.view().faces(context.yaw(), bearing(first)))
    return false;
  const Vec3 ahead = pointAlong(route_->path(), 3);
  return std::abs(ahead.z() - state.position.z()) > kGoalTuning.ramp_rise ||
         (ahead == waypoints_.next() && !context.verifier.hasRoomAt(ahead));
}

/// What is left of a prior map may be all that keeps the vehicle from its goal, and too near to be seen from
/// there.
bool GoalExecutor::looksAgainAtPrior(const PlanningContext& context) {
  const double radius = context.envelope.clearance.radius();
  if (!context.map.hasUnseenPriorNear(waypoints_.wanted(), radius) ||
      ++looks_at_prior_ > kGoalTuning.most_looks)
    return false;
  last_attempt_.frontier = waypoints_.wanted();
  stepAside(context);
  return true;
}

void GoalExecutor::stepAside(const PlanningContext& context) {
  const Vec3 unseen = last_attempt_.frontier.value_or(waypoints_.next());
  const Vec3 rest = context.held.position.end().position;
  auto viewpoint =
      findViewpoint(rest, unseen, context.map.grid(), context.verifier, context.envelope, random_);
  if (!viewpoint) viewpoint = trail_.wayBack(rest, context.verifier);
  beginAfresh();
  if (viewpoint) {
    const auto fly_leg = [this](const PlanningContext& now, const Leg& leg) { return flyLeg(now, leg); };
    recovery_ = std::make_unique<MoveTo>(context, *viewpoint, "moving to where the way on can be seen",
                                         random_, MoveTo::Purpose{unseen, fly_leg});
  } else if (const auto roomier =
                 findMoreRoom(rest, context.map.grid(), context.verifier, context.envelope)) {
    recovery_ = std::make_unique<MoveTo>(context, *roomier, "easing away from what is close", random_);
  }
}

void GoalExecutor::beginAfresh() {
  recovery_.reset();
  route_->invalidate();
  replanner_.forget();
}

/// The first stall is put down to a poor view. After that, a gap that the map says is too narrow is closed,
/// and any other place is avoided, more widely each time.
void GoalExecutor::blacklistWayAhead(int stalls, const PlanningContext& context) {
  const auto fit =
      stalls > kGoalTuning.stalls_at_tight_gap ? ClearanceModel::kWillPass : ClearanceModel::kMayPass;
  const Path& plan = last_attempt_.plan;
  if (stalls < 2 || route_->closeGapAhead(fit, routeInputs(context)) || recovery_ || plan.empty()) return;
  const double blocked = last_attempt_.frontier ? project(plan, *last_attempt_.frontier).along : 0;
  const double nearest = context.envelope.clearance.inField(ClearanceModel::kAimedFor);
  const Vec3 place = pointAlong(plan, std::max(blocked, nearest));
  const Vec3 left = heading(bearing(place - plan.front()) + kPi / 2);
  route_->avoid(place, std::min(kGoalTuning.widening * (stalls - 2), kGoalTuning.widest) * left,
                context.envelope.resolution);
}

/// One that stands for too long is no longer tracked, and would be flown over like any other thing.
void GoalExecutor::noteWhoStands(const std::optional<Mover>& in_the_way, const PlanningContext& context) {
  const std::optional<Mover> stood =
      std::exchange(standing_, in_the_way && in_the_way->standing_since ? in_the_way : std::nullopt);
  if (!stood || in_the_way || context.time - *stood->standing_since < context.envelope.mover_limits.wait)
    return;
  const Vec3 overhead = stood->position + (stood->height + 0.7) * Vec3::UnitZ();
  for (int i = 0; i < 8; ++i)
    route_->avoid(overhead + stood->radius * heading(i * kPi / 4), Vec3::Zero(), context.envelope.resolution);
}

/// One that may be why the vehicle gets no further.
std::optional<Mover> GoalExecutor::moverInTheWay(const PlanningContext& context) const {
  if (context.envelope.movers.empty()) return std::nullopt;
  const Vec3 here = context.here();
  const Path way = route_->leg(routeInputs(context)).path;
  std::optional<Mover> nearest;
  double least = kInfinity;
  for (const Mover& mover : context.envelope.movers) {
    const Vec3 offset = mover.offsetOf(here, context.time);
    const auto awayFrom = [&](const Path& path) {
      return path.empty() ? kInfinity : project(path, here - offset).away;
    };
    const bool is_near = (mover.standing_since || offset.norm() < 4) &&
                         mover.verticalGap(here, context.time) < kGoalTuning.beside_the_way;
    if (is_near && offset.norm() < least &&
        std::min(awayFrom(way), awayFrom(last_attempt_.plan)) < mover.radius + kGoalTuning.beside_the_way)
      std::tie(least, nearest) = std::pair(offset.norm(), mover);
  }
  return nearest;
}

}  // namespace raptor
