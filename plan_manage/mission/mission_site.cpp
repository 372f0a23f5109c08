// What stands on the site, and moves with it: the zones, and the way home.
#include "raptor/plan_manage/mission/inputs.h"
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/plan_manage/mission/mission_tuning.h"

namespace raptor {

void Mission::setSite(const Pose& to_estimate) {
  if (const auto fault = mapper_.locateSite(to_estimate)) reportFault(*fault);
}

/// The trajectory stays where it is, so the commands are continuous. The next plan leads to the new place.
void Mission::followSite(double now) {
  const std::optional<Pose> change = mapper_.followSite(now);
  if (!change) return;
  if (goal_) goal_->executor->moveWaypoints(*change);
  if (take_off_place_) take_off_place_ = *change * *take_off_place_;
  home_trail_.move(*change);
  renewClearAir();
  plan_is_due_ = true;
}

void Mission::setZones(const std::vector<Zone>& zones) {
  zones_ = zones;
  sortZones();
  checkWaypointsLeft();
  if (goal_) goal_->executor->moveWaypoints(Pose());  // which has its route searched afresh
}

/// Nobody means to vouch for the ground. So a clear zone with no lower end reaches just far enough down for a
/// flight at the height of home.
void Mission::sortZones() {
  const double floor = home_trail_.empty() ? kFarthestPlace
                                           : (mapper_.siteToSteady().inverse() * home_trail_.home()).z() -
                                                 settings_.vehicle.body_radius - kMissionTuning.clear_below;
  std::vector<Zone> zones = zones_;
  for (Zone& zone : zones) {
    if (zone.kind == Zone::kClear && zone.min_height == -kInfinity) zone.min_height = floor;
  }
  airspace_ = Airspace::of(settings_.limits, zones);
  renewClearAir();
}

void Mission::renewClearAir() {
  if (trusted_air_.prisms.empty()) return;
  mapper_.map().distrust(trusted_air_);
  if (!mapper_.poses().empty()) trustNearSpace();
}

Vec3 Mission::commandedPlace() const {
  const Vec3 vehicle = mapper_.poses().empty() ? Vec3::Zero() : mapper_.poses().latest().pose.position;
  return mapper_.siteToSteady().inverse() * (held() ? held()->position.at(now_).position : vehicle);
}

/// It leaves out the places on the way that have since been forbidden.
Path Mission::wayHome() const {
  const Envelope room = envelope();
  const Vec3 here = mapper_.siteToSteady() * commandedPlace();
  Path way = transformed(home_trail_.wayBack(here, Verifier(mapper_.map().grid(), room, here)),
                         mapper_.siteToSteady().inverse());
  const auto is_forbidden = [&](const Vec3& place) {
    return faultOfGoal({place}, mapper_.siteToEstimate(), settings_.limits) ||
           zoneAgainst({place}, airspace_);
  };
  way.erase(std::remove_if(way.begin(), way.end() - 1, is_forbidden), way.end() - 1);
  return way;
}

}  // namespace raptor
