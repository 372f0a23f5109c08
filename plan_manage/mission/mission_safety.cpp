// How the mission keeps the held trajectory safe as the map changes, and as movers come.
#include "raptor/active_perception/yaw_planner.h"
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/plan_manage/safety/safe_stop.h"

namespace raptor {

/// A vehicle that hovers has seen little but what lies ahead, and needs longer to get out of the way.
Lookout Mission::lookout(double time, const Envelope& room) const {
  return {room, time, held()->yaw.at(time).position[0], mode_ == Mode::kHolding ? 5.0 : 3.0};
}

/// Whatever the step is, the held trajectory must still pass, and must not end in a mover's way.
void Mission::keepSafe(const Lookout& lookout, const Verifier& verifier, Step& step) {
  const double time = lookout.time;
  const Curve<3>& position = held()->position;
  if (time < dodge_end_ && step.motion &&
      lookout.endsInHarmsWay(step.motion->curve(), step.motion->brakeTime()))
    step.motion.reset();
  if (!step.motion && (verifier.firstViolation(position, time) ||
                       (!held_.emergency(time) && verifier.firstMeeting(position, time))))
    step.motion = stopFrom(position, time, verifier);
  if (step.motion) dodge_end_ = -kInfinity;

  const Curve<3>& course = step.motion ? step.motion->curve() : position;
  const double brake_time = step.motion         ? step.motion->brakeTime()
                            : time < dodge_end_ ? time
                                                : held()->brake_time;
  if (auto dodge =
          lookout.endsInHarmsWay(course, brake_time) ? lookout.findDodge(course, verifier) : std::nullopt) {
    dodge_end_ = dodge->curve().endTime();
    step.motion = std::move(dodge);
  }
  if (time < dodge_end_) step.reason = kDodging;
}

/// With no goal it still steps aside, unless it was told to stop.
void Mission::watchOut(double now) {
  if (!std::exchange(plan_is_due_, false)) return;
  const double time = now + lead();
  if (told_to_stop_) {
    if (time < dodge_end_) stop(now);
    return;
  }
  const Envelope room = envelope();
  if (room.movers.empty() && time >= dodge_end_) return;
  const Lookout watch = lookout(time, room);
  const Vec3 here = held()->position.at(time).position;
  const bool is_threatened = watch.endsInHarmsWay(held()->position, time);
  if (is_threatened && start_ && start_->holds(here)) start_->trust(watch.yaw, room, mapper_.map());
  Step step;
  keepSafe(watch, Verifier(mapper_.map().grid(), room, here), step);
  if (is_threatened && time >= dodge_end_)
    step.yaw = planTurn(time, held()->yaw.at(time), watch.yawToSeeAWayOut(held()->position), room.yaw);
  held_.amend(now, step.motion, step.yaw);
  if (step.motion) flown_to_ = held()->position.end().position;
}

}  // namespace raptor
