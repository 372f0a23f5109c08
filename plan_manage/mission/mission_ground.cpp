// Where the mission lets the vehicle take off and land.
#include "raptor/common/text.h"
#include "raptor/plan_manage/mission/inputs.h"
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/plan_manage/mission/mission_tuning.h"

namespace raptor {

void Mission::reportPhase(FlightPhase phase) {
  const bool leaves_ground = phase_ == FlightPhase::kOnGround && phase != phase_;
  if (leaves_ground && !mapper_.poses().empty()) take_off_place_ = mapper_.poses().latest().pose.position;
  if (leaves_ground) home_trail_ = {};
  phase_ = phase;
  mapper_.setSettling(phase == FlightPhase::kOnGround || phase == FlightPhase::kTakingOff);
}

/// The user who asks for a take-off vouches for the air above, but a reading overrides that.
VerticalWay Mission::wayUp(double rise, double now) const {
  if (const auto missing = whatIsMissing(now)) return {0, missing->reason};
  const double body = settings_.vehicle.body_radius;
  const Vec3 here = mapper_.poses().latest().pose.position;
  const Vec3 top = here + rise * Vec3::UnitZ();
  if (phase_ != FlightPhase::kOnGround) return {0, "the vehicle is not known to be on the ground"};
  const Path end{mapper_.siteToSteady().inverse() * top};
  if (const auto fault = faultOfGoal(end, mapper_.siteToEstimate(), settings_.limits))
    return {0, "the take-off would end where " + *fault};
  if (const auto fault = zoneAgainst(end, airspace_)) return {0, "the take-off would end where " + *fault};
  if (crossesKeepOut(here, top)) return {0, "a keep_out zone is above the vehicle"};
  if (isColumnBlocked(here + (body + settings_.map.resolution) * Vec3::UnitZ(), top.z() + body,
                      envelope().clearance.radius(), mapper_.map().grid()))
    return {0, "there is an obstacle above the vehicle"};
  return {rise, std::nullopt};
}

/// A keep_in zone may well begin above the ground, so only the other kind counts.
bool Mission::crossesKeepOut(const Vec3& from, const Vec3& to) const {
  std::vector<Zone> closed;
  std::copy_if(zones_.begin(), zones_.end(), std::back_inserter(closed),
               [](const Zone& zone) { return zone.kind == Zone::kKeepOut; });
  return !Airspace::of({}, closed).fence.moved(mapper_.siteToSteady()).holds(from, to);
}

VerticalWay Mission::wayDown(double now) const {
  if (!isLocated(mapper_, settings_, now) || !held()) return {0, "there is no odometry"};
  VerticalWay way = wayToGround(now);
  const Vec3 here = held()->position.end().position;
  if (!way.refusal && crossesKeepOut(here, here - way.length * Vec3::UnitZ()))
    return {0, "a keep_out zone is below the vehicle"};
  return way;
}

VerticalWay Mission::wayToGround(double now) const {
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
