#include "raptor/plan_manage/mission/recoveries.h"

#include "raptor/active_perception/yaw_planner.h"

namespace raptor {
namespace {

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
  if (in_view_ || situation.envelope.view().seesAllRound()) return std::nullopt;
  in_view_ = std::abs(situation.yaw() - yaw_) < situation.envelope.view().half_width / 2;
  Step step = turnTo(situation, yaw_, "looking around for a way on");
  step.stops = situation.held.brake_time > situation.time;
  return step;
}

InspectStart::InspectStart(const Situation& situation)
    : Recovery(situation, 2 * timeToTurn(kPi / 2, situation.envelope.yaw)) {}

std::optional<Step> InspectStart::proceed(const Situation& situation) {
  const auto yaw = situation.start != nullptr ? situation.start->yawToInspect(situation.yaw()) : std::nullopt;
  if (!yaw) return std::nullopt;
  return turnTo(situation, *yaw, "the view is blank, so it looks to both sides first");
}

Wait::Wait(const Situation& situation, const Mover& mover)
    : Recovery(situation, situation.envelope.mover_limits.wait), place_(mover.position) {}

std::optional<Step> Wait::proceed(const Situation& situation) {
  const std::vector<Mover>& movers = situation.envelope.movers;
  const auto is_there = [&](const Mover& mover) {
    return mover.offsetOf(place_, situation.time).norm() < 2 * mover.radius;
  };
  if (std::none_of(movers.begin(), movers.end(), is_there)) return std::nullopt;
  Step step =
      turnTo(situation, situation.envelope.view().yawToFace(place_ - situation.here(), situation.yaw()),
             "waiting for a mover to clear the way");
  step.stops = situation.held.brake_time > situation.time;
  return step;
}

Detour::Detour(const Situation& situation, const Vec3& place, const char* reason, Random& random,
               std::optional<Purpose> purpose)
    : Recovery(situation, timeToFly((place - situation.here()).norm(), situation.envelope.cruise) +
                              (purpose ? 2 * timeToTurn(kPi, situation.envelope.yaw) : 0)),
      place_(place),
      reason_(reason),
      random_(random),
      purpose_(std::move(purpose)) {}

std::optional<Step> Detour::proceed(const Situation& situation) {
  constexpr double kNearEnough = 0.2;  // m
  const Vec3 here = situation.here();
  const bool is_there = has_moved_ ? situation.isAtRest() : purpose_ && (place_ - here).norm() < kNearEnough;
  if (is_there && !purpose_) return std::nullopt;
  if (is_there && !look_)  // a viewpoint shows nothing until the sensor has turned
    look_.emplace(situation, situation.envelope.view().yawToFace(purpose_->unseen - here, situation.yaw()));
  if (look_) return look_->step(situation);

  std::optional<Commitment> move =
      situation.isAtRest() ? moveTo(place_, situation.outset(), random_) : std::nullopt;
  has_moved_ |= move.has_value();
  Step step;
  if (purpose_) {
    step =
        has_moved_
            ? turnTo(situation,
                     situation.envelope.view().yawToFace(purpose_->unseen - place_, situation.yaw()), reason_)
            : purpose_->fly_leg(situation, {{here, place_}, {place_}, true});
    step.looking = true;
  }
  if (move) step.motion = std::move(move);
  step.reason = reason_;
  return step;
}

}  // namespace raptor
