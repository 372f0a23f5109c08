#include "raptor/plan_manage/mission/recoveries.h"

#include "raptor/active_perception/yaw_planner.h"
#include "raptor/plan_manage/mission/goal_tuning.h"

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

Decision turnTo(const PlanningContext& context, double yaw, const char* reason) {
  Decision step;
  step.looking = true;
  step.reason = reason;
  step.yaw = planTurn(context.time, context.held.yaw.at(context.time), yaw, context.envelope.yaw);
  return step;
}

}  // namespace

Decision stopAndTurn(const PlanningContext& context, double yaw, const char* reason) {
  Decision step = turnTo(context, yaw, reason);
  step.stops = context.held.brake_time > context.time;
  return step;
}

Turn::Turn(const PlanningContext& context, double yaw)
    : Recovery(context, timeToTurn(yaw - context.yaw(), context.envelope.yaw)), yaw_(yaw) {}

std::optional<Decision> Turn::proceed(const PlanningContext& context) {
  if (in_view_ || context.envelope.view().seesAllRound()) return std::nullopt;
  in_view_ = std::abs(context.yaw() - yaw_) < context.envelope.view().half_width / 2;
  return stopAndTurn(context, yaw_, "looking around for a way on");
}

InspectStart::InspectStart(const PlanningContext& context)
    : Recovery(context, 2 * timeToTurn(kPi / 2, context.envelope.yaw)) {}

std::optional<Decision> InspectStart::proceed(const PlanningContext& context) {
  const auto yaw = context.start != nullptr ? context.start->yawToInspect(context.yaw()) : std::nullopt;
  if (!yaw) return std::nullopt;
  return turnTo(context, *yaw, "the view is blank, so it looks to both sides first");
}

Wait::Wait(const PlanningContext& context, const Mover& mover)
    : Recovery(context, context.envelope.mover_limits.wait), place_(mover.position) {}

std::optional<Decision> Wait::proceed(const PlanningContext& context) {
  const std::vector<Mover>& movers = context.envelope.movers;
  const auto is_there = [&](const Mover& mover) {
    return mover.offsetOf(place_, context.time).norm() < 2 * mover.radius;
  };
  if (std::none_of(movers.begin(), movers.end(), is_there)) return std::nullopt;
  return stopAndTurn(context, context.envelope.view().yawToFace(place_ - context.here(), context.yaw()),
                     "waiting for a mover to clear the way");
}

MoveTo::MoveTo(const PlanningContext& context, const Vec3& place, const char* reason, Random& random,
               std::optional<Purpose> purpose)
    : Recovery(context, timeToFly((place - context.here()).norm(), context.envelope.cruise) +
                            (purpose ? 2 * timeToTurn(kPi, context.envelope.yaw) : 0)),
      place_(place),
      reason_(reason),
      random_(random),
      purpose_(std::move(purpose)) {}

std::optional<Decision> MoveTo::proceed(const PlanningContext& context) {
  const Vec3 here = context.here();
  const bool is_there =
      has_moved_ ? context.isAtRest() : purpose_ && (place_ - here).norm() < kGoalTuning.near_enough;
  if (is_there && !purpose_) return std::nullopt;
  if (is_there && !turn_)  // a viewpoint shows nothing until the sensor has turned
    turn_.emplace(context, context.envelope.view().yawToFace(purpose_->unseen - here, context.yaw()));
  if (turn_) return turn_->step(context);

  std::optional<Commitment> move =
      context.isAtRest() ? moveTo(place_, context.outset(), random_) : std::nullopt;
  has_moved_ |= move.has_value();
  Decision step;
  if (purpose_) {
    step = has_moved_
               ? turnTo(context, context.envelope.view().yawToFace(purpose_->unseen - place_, context.yaw()),
                        reason_)
               : purpose_->fly_leg(context, {{here, place_}, {place_}, true});
    step.looking = true;
  }
  if (move) step.motion = std::move(move);
  step.reason = reason_;
  return step;
}

}  // namespace raptor
