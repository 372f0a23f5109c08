#include "raptor/plan_manage/mission/recoveries.h"

#include "raptor/active_perception/yaw_planner.h"
#include "raptor/plan_manage/safety/safe_stop.h"
#include "raptor/trajectory/brake.h"

namespace raptor {
namespace {

constexpr const char* kOnDetour = "moving to where the way on can be seen";

/// Ample for turning by `angle`.
double timeToTurn(double angle, const Limits& yaw) {
  return 2 + 2 * (std::abs(angle) / yaw.velocity + yaw.velocity / yaw.acceleration);
}

/// Ample for flying `distance`.
double timeToFly(double distance, const Limits& cruise) {
  return 5 + 3 * (distance / cruise.velocity + 2 * std::sqrt(distance / cruise.acceleration));
}

Step turnTo(const Situation& situation, double yaw, const char* reason) {
  Step step;
  step.looking = true;
  step.reason = reason;
  step.yaw = planTurn(situation.time, situation.held.yaw.at(situation.time), yaw, situation.envelope.yaw);
  return step;
}

}  // namespace

Look::Look(const Situation& situation, double yaw)
    : Recovery(situation, timeToTurn(yaw - situation.yaw(), situation.envelope.yaw)), yaw_(yaw) {}

std::optional<Step> Look::proceed(const Situation& situation) {
  if (in_view_ || situation.envelope.view.seesAllRound()) return std::nullopt;
  in_view_ = std::abs(situation.yaw() - yaw_) < situation.envelope.view.half_width / 2;
  Step step = turnTo(situation, yaw_, "looking around for a way on");
  if (situation.held.brake_time > situation.time)
    step.motion = stopFrom(situation.held.position, situation.time, situation.verifier);
  return step;
}

InspectStart::InspectStart(const Situation& situation)
    : Recovery(situation, 2 * timeToTurn(kPi / 2, situation.envelope.yaw)) {}

std::optional<Step> InspectStart::proceed(const Situation& situation) {
  const auto yaw = situation.start != nullptr ? situation.start->yawToInspect(situation.yaw()) : std::nullopt;
  if (!yaw) return std::nullopt;
  return turnTo(situation, *yaw, "the view is blank, so it looks to both sides first");
}

Slide::Slide(const Situation& situation, const Vec3& place, const char* reason)
    : Recovery(situation, timeToFly((place - situation.here()).norm(), situation.envelope.cruise)),
      place_(place),
      reason_(reason) {}

std::optional<Step> Slide::proceed(const Situation& situation) {
  if (situation.isAtRest() && (situation.here() - place_).norm() < 0.01) return std::nullopt;
  Step step;
  step.reason = reason_;
  if (situation.isAtRest())
    step.motion = situation.verifier.verify(
        straightMove(situation.time, situation.here(), place_, situation.envelope.cruise));
  return step;
}

Wait::Wait(const Situation& situation, const Mover& mover)
    : Recovery(situation, situation.envelope.mover_limits.wait), place_(mover.position) {}

std::optional<Step> Wait::proceed(const Situation& situation) {
  const std::vector<Mover>& movers = situation.envelope.movers;
  const auto is_there = [&](const Mover& mover) {
    return mover.offsetOf(place_, situation.time).norm() < 2 * mover.radius;
  };
  if (std::none_of(movers.begin(), movers.end(), is_there)) return std::nullopt;
  Step step = turnTo(situation, situation.envelope.view.yawToFace(place_ - situation.here(), situation.yaw()),
                     "waiting for a mover to clear the way");
  if (situation.held.brake_time > situation.time && !situation.isAtRest())
    step.motion = stopFrom(situation.held.position, situation.time, situation.verifier);
  return step;
}

Detour::Detour(const Situation& situation, const Vec3& place, const Vec3& unseen, FlyLeg fly_leg)
    : Recovery(situation, timeToFly((place - situation.here()).norm(), situation.envelope.cruise) +
                              2 * timeToTurn(kPi, situation.envelope.yaw)),
      place_(place),
      unseen_(unseen),
      fly_leg_(std::move(fly_leg)) {}

std::optional<Step> Detour::proceed(const Situation& situation) {
  constexpr double kNearEnough = 0.2;  // m
  const Vec3 here = situation.here();
  if (phase_ == kSliding && !situation.isAtRest()) return slide(situation, std::nullopt);
  if (phase_ != kFacing && (place_ - here).norm() < kNearEnough) {
    phase_ = kFacing;  // a viewpoint shows nothing until the sensor has turned
    look_.emplace(situation, situation.envelope.view.yawToFace(unseen_ - here, situation.yaw()));
  }
  if (phase_ == kFacing) return look_->step(situation);

  // From rest, a way through seen space is flown dead straight: a stall often means that the optimiser cannot
  // thread the little room that there is.
  auto line =
      situation.isAtRest()
          ? situation.verifier.verify(straightMove(situation.time, here, place_, situation.envelope.cruise))
          : std::nullopt;
  phase_ = line ? kSliding : kFlying;
  if (line) return slide(situation, std::move(line));
  Step step = fly_leg_(situation, {{here, place_}, {place_}, true});
  step.looking = true;
  step.reason = kOnDetour;
  return step;
}

Step Detour::slide(const Situation& situation, std::optional<Commitment> line) const {
  Step step =
      turnTo(situation, situation.envelope.view.yawToFace(unseen_ - place_, situation.yaw()), kOnDetour);
  step.motion = std::move(line);
  return step;
}

}  // namespace raptor
