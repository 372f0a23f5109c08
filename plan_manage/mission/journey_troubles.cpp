// What holds a journey up, and which recovery answers it.
#include "raptor/common/text.h"
#include "raptor/plan_manage/mission/journey.h"

namespace raptor {

/// Begins a recovery if the start or a stall calls for one. Returns the goal's end if there is none to begin.
std::optional<Step> Journey::watchForTrouble(const Situation& situation, bool is_yielding) {
  const Envelope& envelope = situation.envelope;
  if (situation.start != nullptr) {
    if (const auto trapped =
            situation.start->whyTrapped(waypoints_.next(), envelope.view(), situation.verifier))
      return Step::ending(GoalResult::kNotReady, *trapped);
    if (situation.start->needsInspection(situation.map, envelope.view())) {
      recoverFrom(Trouble::kBlankStart, 1, situation);
      return std::nullopt;
    }
    if (!recovery_ && situation.isAtRest() &&
        situation.start->isTooLow(situation.yaw(), envelope, situation.map.grid())) {
      const auto refusal = recoverFrom(Trouble::kLowStart, 1, situation);
      return refusal ? std::optional(Step::ending(GoalResult::kNotReady, *refusal)) : std::nullopt;
    }
  }
  if (circling_.observe(waypoints_.next() - situation.here()))
    return Step::ending(GoalResult::kNoRoute,
                        "it has flown right round " + nameOfNext(situation) + ", and found no way in");
  if (is_yielding || route_->isSearching()) return std::nullopt;
  const bool turning = situation.held.yaw.at(situation.time).velocity.norm() > 0.3 * envelope.yaw.velocity;
  const int stalls = stalls_.observe(situation.time, situation.here(),
                                     visibleSlopesOf(envelope).lengthOf(waypoints_.next() - situation.here()),
                                     turning, envelope);
  const auto hopeless = stalls > 0 ? recoverFrom(Trouble::kStall, stalls, situation) : std::nullopt;
  return hopeless ? std::optional(Step::ending(GoalResult::kNoRoute, *hopeless)) : std::nullopt;
}

std::optional<std::string> Journey::recoverFrom(Trouble trouble, int times, const Situation& situation) {
  constexpr int kMostSearches = 3;  // far, noisy readings can shut a door that a closer look opens
  constexpr int kMostStalls = 20;
  const auto lookAround = [&] { recovery_ = std::make_unique<Look>(situation, situation.yaw() + 2 * kPi); };
  switch (trouble) {
    case Trouble::kLowStart: {
      const std::optional<Vec3> place = situation.start->lift(situation.envelope);
      if (!place)
        return "the vehicle is too low over what is under it: take off first, or set sensor.clear_above";
      recovery_ = std::make_unique<Detour>(
          situation, *place, "lifting through the air that sensor.clear_above vouches for", random_);
      break;
    }
    case Trouble::kBlankStart:
      recovery_ = std::make_unique<InspectStart>(situation);
      break;
    case Trouble::kRampOutOfView:
      recovery_ = std::make_unique<Look>(
          situation, situation.envelope.view().yawToFace(pointAlong(route_->path(), 1) - situation.here(),
                                                         situation.yaw()));
      break;
    case Trouble::kMoverInTheWay:
      recovery_ = std::make_unique<Wait>(situation, *standing_);
      break;
    case Trouble::kNoRoute:
      if (times >= kMostSearches) return "what has been seen leaves no way to " + nameOfNext(situation);
      times == 1 ? lookAround() : stepAside(situation);
      route_->invalidate();
      break;
    case Trouble::kStall:
      if (times > kMostStalls) return "no way was found that gets nearer to " + nameOfNext(situation);
      blacklistWayAhead(times, situation);
      stepAside(situation);
      break;
  }
  return std::nullopt;
}

/// From rest, the local planner would rather set off where it can see than wait, and so give up height.
bool Journey::facesAwayFromRamp(const Situation& situation) const {
  constexpr double kSlow = 0.13;  // of the cruising speed
  constexpr double kRise = 0.3;   // m, in the first three
  const State<3> state = situation.held.position.at(situation.time);
  const Vec3 first = pointAlong(route_->path(), 1) - state.position;
  if (state.velocity.norm() > kSlow * situation.envelope.cruise.velocity || first.head<2>().norm() < 0.5 ||
      situation.envelope.view().faces(situation.yaw(), bearing(first)))
    return false;
  const Vec3 ahead = pointAlong(route_->path(), 3);
  return std::abs(ahead.z() - state.position.z()) > kRise ||
         (ahead == waypoints_.next() && !situation.verifier.hasRoomAt(ahead));
}

void Journey::stepAside(const Situation& situation) {
  const Vec3 unseen = last_attempt_.frontier.value_or(waypoints_.next());
  const Vec3 rest = situation.held.position.end().position;
  auto viewpoint =
      findViewpoint(rest, unseen, situation.map.grid(), situation.verifier, situation.envelope, random_);
  if (!viewpoint) viewpoint = wake_.wayBack(rest, situation.verifier);
  beginAfresh();
  if (viewpoint) {
    const auto fly_leg = [this](const Situation& now, const Leg& leg) { return flyLeg(now, leg); };
    recovery_ = std::make_unique<Detour>(situation, *viewpoint, "moving to where the way on can be seen",
                                         random_, Detour::Purpose{unseen, fly_leg});
  } else if (const auto roomier =
                 findMoreRoom(rest, situation.map.grid(), situation.verifier, situation.envelope)) {
    recovery_ = std::make_unique<Detour>(situation, *roomier, "easing away from what is close", random_);
  }
}

void Journey::beginAfresh() {
  recovery_.reset();
  route_->invalidate();
  replanner_.forget();
}

/// The first stall is put down to a poor view. After that, a gap that the map says is too narrow is closed,
/// and any other place is avoided, more widely each time.
void Journey::blacklistWayAhead(int stalls, const Situation& situation) {
  constexpr int kAtATightGap = 5;
  constexpr double kWidening = 0.4;  // m
  constexpr double kWidest = 2;      // m
  const auto fit = stalls > kAtATightGap ? ClearanceModel::kWillPass : ClearanceModel::kMayPass;
  const Path& plan = last_attempt_.plan;
  if (stalls < 2 || route_->closeGapAhead(fit, routeInputs(situation)) || recovery_ || plan.empty()) return;
  const double blocked = last_attempt_.frontier ? project(plan, *last_attempt_.frontier).along : 0;
  const double nearest = situation.envelope.clearance.inField(ClearanceModel::kAimedFor);
  const Vec3 place = pointAlong(plan, std::max(blocked, nearest));
  const Vec3 left = heading(bearing(place - plan.front()) + kPi / 2);
  route_->avoid(place, std::min(kWidening * (stalls - 2), kWidest) * left, situation.envelope.resolution);
}

/// One that stands for too long is no longer tracked, and would be flown over like any other thing.
void Journey::noteWhoStands(const std::optional<Mover>& in_the_way, const Situation& situation) {
  const std::optional<Mover> stood =
      std::exchange(standing_, in_the_way && in_the_way->standing_since ? in_the_way : std::nullopt);
  if (!stood || in_the_way || situation.time - *stood->standing_since < situation.envelope.mover_limits.wait)
    return;
  const Vec3 overhead = stood->position + (stood->height + 0.7) * Vec3::UnitZ();
  for (int i = 0; i < 8; ++i)
    route_->avoid(overhead + stood->radius * heading(i * kPi / 4), Vec3::Zero(),
                  situation.envelope.resolution);
}

/// One that may be why the vehicle gets no further.
std::optional<Mover> Journey::moverInTheWay(const Situation& situation) const {
  constexpr double kBeside = 1;  // m
  if (situation.envelope.movers.empty()) return std::nullopt;
  const Vec3 here = situation.here();
  const Path way = route_->leg(routeInputs(situation)).path;
  std::optional<Mover> nearest;
  double least = kInfinity;
  for (const Mover& mover : situation.envelope.movers) {
    const Vec3 offset = mover.offsetOf(here, situation.time);
    const auto awayFrom = [&](const Path& path) {
      return path.empty() ? kInfinity : project(path, here - offset).away;
    };
    const bool is_near =
        (mover.standing_since || offset.norm() < 4) && mover.verticalGap(here, situation.time) < kBeside;
    if (is_near && offset.norm() < least &&
        std::min(awayFrom(way), awayFrom(last_attempt_.plan)) < mover.radius + kBeside)
      std::tie(least, nearest) = std::pair(offset.norm(), mover);
  }
  return nearest;
}

}  // namespace raptor
