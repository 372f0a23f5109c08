// Where the mission lets the vehicle take off and land.
#include "raptor/common/text.h"
#include "raptor/plan_manage/mission/inputs.h"
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/plan_manage/mission/mission_tuning.h"

namespace raptor {

void Mission::reportPhase(FlightPhase phase) {
  const bool leaves_ground = phase_ == FlightPhase::kOnGround && phase != phase_;
  if (leaves_ground && !mapper_.poses().empty()) take_off_place_ = mapper_.poses().latest().pose.position;
  phase_ = phase;
  mapper_.setSettling(phase == FlightPhase::kOnGround || phase == FlightPhase::kTakingOff);
}

/// The user who asks for a take-off vouches for the air above, but a reading overrides that.
VerticalWay Mission::wayUp(double now) const {
  if (const auto missing = whatIsMissing(now)) return {0, missing->reason};
  const double rise = settings_.vehicle.take_off_height;
  const double body = settings_.vehicle.body_radius;
  const Vec3 here = mapper_.poses().latest().pose.position;
  const Vec3 top = here + rise * Vec3::UnitZ();
  if (phase_ != FlightPhase::kOnGround) return {0, "the vehicle is not known to be on the ground"};
  if (const auto fault = faultOfGoal({mapper_.frame().toEstimate() * top}, settings_.limits))
    return {0, "the take-off would end where " + *fault};
  if (isColumnBlocked(here + (body + settings_.map.resolution) * Vec3::UnitZ(), top.z() + body,
                      envelope().clearance.radius(), mapper_.map().grid()))
    return {0, "there is an obstacle above the vehicle"};
  return {rise, std::nullopt};
}

VerticalWay Mission::wayDown(double now) const {
  if (!isLocated(mapper_, settings_, now) || !held()) return {0, "there is no odometry"};
  const Envelope room = envelope();
  const Vec3 here = held()->position.end().position;
  const double radius = room.clearance.radius() + kMissionTuning.descent_drift;
  for (const Mover& mover : room.movers) {
    if (mover.offsetOf(here, now).norm() < mover.radius + radius + settings_.movers.berth)
      return {0, "a mover is near the place below"};
  }
  const OccupancyGrid& grid = mapper_.map().grid();
  if (!take_off_place_ || (here - *take_off_place_).head<2>().norm() > kMissionTuning.take_off_place)
    return wayToSeenGround(here, radius, grid);
  const double drop = std::max(here.z() - take_off_place_->z(), 0.0);
  const double clear_from = drop - room.clearance.bodyRadius() - room.resolution;
  if (isColumnBlocked(here - clear_from * Vec3::UnitZ(), here.z(), room.clearance.radius(), grid))
    return {0, "something has come between the vehicle and where it took off"};
  return {drop, std::nullopt};
}

}  // namespace raptor
