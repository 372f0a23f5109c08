// How the mission puts every motion before the safety monitor.
#include "raptor/active_perception/yaw_planner.h"
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/plan_manage/mission/mission_tuning.h"
#include "raptor/trajectory/brake.h"

namespace raptor {

/// But for a restart at the vehicle, this is the only way by which the mission changes the held trajectory.
void Mission::monitor(double now, const Outset& outset, Decision& step, double preview) {
  // A motion that was verified through the guesses of a blind sensor has turned out never to have been safe.
  const int withdrawals = mapper_.map().withdrawals();
  const bool was_misled =
      std::exchange(heeded_withdrawals_, withdrawals) != withdrawals && assumptions_.open_air;
  const auto emergency = was_misled ? Emergency::kObstacleOnPath : held_.emergency(outset.time);
  step.motion = monitor_.review({outset, *held(), emergency, step.stops, preview}, std::move(step.motion));
  if (monitor_.isDodging(outset.time)) step.reason = kDodging;
  held_.amend(now, step.motion, step.yaw);
  assumptions_ = outset.verifier.assumptionsOf(held()->position);  // a frame may have replaced a guess
}

/// In the modes with no goal. A vehicle that hovers has seen little but what lies ahead, and needs long to
/// get out of a mover's way.
void Mission::watch(double now, bool stops, bool may_step_aside) {
  const double time = now + lead();
  const Envelope room = envelope();
  const Verifier verifier(mapper_.map().grid(), room, held()->position.at(time).position);
  const Outset outset = Outset::on(*held(), time, room, verifier);
  Decision step;
  step.stops = stops;
  if (stops) {
    replanner_.forget();
    step.yaw = straightBrake(time, held()->yaw.at(time), room.yaw);
  } else if (const std::optional<Mover>& threat = monitor_.threat(); threat && may_step_aside) {
    if (start_ && start_->holds(outset.state.position)) start_->trust(faced_yaw_, room, mapper_.map());
    // As far to the side of it as keeps it in view, where a way out may be.
    const double facing = room.view().yawToFace(-threat->offsetOf(outset.state.position, time), outset.yaw);
    const double beside = facing + std::copysign(0.8 * room.view().half_width, outset.yaw - facing);
    if (!room.view().seesAllRound()) step.yaw = planTurn(time, held()->yaw.at(time), beside, room.yaw);
  }
  monitor(now, outset, step, may_step_aside ? kMissionTuning.preview_at_rest : 0);
  if (monitor_.isDodging(time)) flown_to_ = held()->position.end().position;
}

/// From the server's own brake, which nobody has verified.
void Mission::takeOverHeld(double now) {
  const double time = now + lead();
  const Envelope room = envelope();
  const Verifier verifier(mapper_.map().grid(), room, held()->position.at(time).position);
  const Outset outset = Outset::on(*held(), time, room, verifier);
  Decision step;
  step.motion = monitor_.takeOver(outset);
  monitor(now, outset, step, 0);
  replanner_.forget();
}

/// While a pilot flies, the motion is only a stand-in that is replaced in a moment, and not worth a search.
void Mission::restartAtVehicle(double now, bool moving) {
  const Odometry& odometry = mapper_.poses().latest();
  const State<3> state = moving ? stateToTakeOver(odometry, now) : State<3>{odometry.pose.position};
  const double yaw = bearing(odometry.pose.rotation.col(0));
  tracking_.reset();
  replanner_.forget();
  const Envelope room = envelope();
  const Verifier verifier(mapper_.map().grid(), room, state.position);
  held_.restart(
      mode_ == Mode::kFollowing
          ? Commitment::inEmergency(Emergency::kHandOver, straightBrake(now, state, room.limits), kInfinity)
          : monitor_.takeOver({now, state, yaw, room, verifier}),
      yaw);
  assumptions_ = verifier.assumptionsOf(held()->position);
}

}  // namespace raptor
