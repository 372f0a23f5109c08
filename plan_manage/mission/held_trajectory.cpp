#include "raptor/plan_manage/mission/held_trajectory.h"

namespace raptor {
namespace {

template <int Dim>
Curve<Dim> takeOver(const Curve<Dim>& held, double now, const Curve<Dim>& next) {
  if (next.startTime() <= now) return next.between(now, std::max(now, next.endTime()));
  Curve<Dim> whole = held.between(now, next.startTime());
  whole.append(next);
  whole.settle();
  return whole;
}

}  // namespace

std::optional<Emergency> HeldTrajectory::emergency(double now) const {
  return trajectory_ && now < trajectory_->position.endTime() ? emergency_ : std::nullopt;
}

void HeldTrajectory::amend(double now, const std::optional<Commitment>& motion,
                           const std::optional<Curve<1>>& yaw) {
  const bool turns = yaw && yaw->endsAtRest() && withinLimits(*yaw, yaw_limits_);
  if (!motion && !turns) return;
  const Trajectory& held = *trajectory_;
  trajectory_ = {takeOver(held.position, now, motion ? motion->curve() : held.position),
                 takeOver(held.yaw, now, turns ? *yaw : held.yaw),
                 motion ? motion->brakeTime() : held.brake_time, false};
  if (motion) emergency_ = motion->emergency();
  changed_ = true;
}

void HeldTrajectory::restart(const Commitment& motion, double yaw) {
  trajectory_ = {motion.curve(), Curve<1>(motion.curve().startTime(), {Vec<1>(yaw)}), kInfinity, true};
  emergency_ = motion.emergency();
  changed_ = true;
}

void HeldTrajectory::adopt(Trajectory trajectory) {
  trajectory_ = std::move(trajectory);
  changed_ = false;
}

}  // namespace raptor
