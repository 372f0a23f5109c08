#include "raptor/plan_manage/mission/start_zone.h"

#include "raptor/common/text.h"
#include "raptor/plan_manage/mission/mission_tuning.h"

namespace raptor {

StartZone::StartZone(const Vec3& place, const Settings& settings)
    : foot_(place),
      place_(place),
      clear_above_(settings.sensor.clear_above),
      body_radius_(settings.vehicle.body_radius),
      cap_(body_radius_ + settings.sensor.start_trust) {}

bool StartZone::needsInspection(const WorldMap& map, const FieldOfView& view) const {
  return !view.seesAllRound() && sides_inspected_ < 2 &&
         (inspected_yaw_ || map.quality(view.sensor) == FrameQuality::kBlank);
}

std::optional<double> StartZone::yawToInspect(double yaw) {
  if (sides_inspected_ == 2) return std::nullopt;
  inspected_yaw_ = inspected_yaw_.value_or(yaw);
  const double wanted = *inspected_yaw_ + (sides_inspected_ == 0 ? kMissionTuning.inspecting_turn
                                                                 : -kMissionTuning.inspecting_turn);
  if (std::abs(yaw - wanted) < 0.05) ++sides_inspected_;
  return wanted;
}

double StartZone::climb(const Envelope& envelope) const {
  return envelope.blindReach() <= cap_ ? 0 : (envelope.view().up - envelope.view().down) / 2;
}

/// A floor stops the lowest rays to either side and ahead, and no level one.
bool StartZone::hasFloorWithin(double drop, double yaw, const Envelope& envelope,
                               const OccupancyGrid& grid) const {
  const FieldOfView& view = envelope.view();
  const double run =
      (drop + view.offset.z()) / std::tan(std::clamp(view.down, 0.05, 1.0)) + 3 * envelope.resolution;
  const std::array sides{-0.6, 0.0, 0.6};
  return std::all_of(sides.begin(), sides.end(), [&](double side) {
    const Vec3 ahead = place_ + run * heading(yaw + view.yaw + side * view.half_width);
    const Vec3 lowest =
        ahead - (drop - envelope.resolution / 2) * Vec3::UnitZ();  // which ends a voxel's middle
    return (hasObstacle(ahead, lowest, grid) || odds::isObstacle(grid.at(lowest))) &&
           !hasObstacle(place_, ahead, grid);
  });
}

bool StartZone::isTooLow(double yaw, const Envelope& envelope, const OccupancyGrid& grid) const {
  return place_ == foot_ && hasFloorWithin(envelope.clearance.radius(), yaw, envelope, grid);
}

std::optional<Vec3> StartZone::lift(const Envelope& envelope) {
  const double rise = std::min(
      {clear_above_ - envelope.blindHeight(), kMissionTuning.lift, envelope.innerHeights().high - foot_.z()});
  if (rise < envelope.resolution) return std::nullopt;
  return place_ = foot_ + rise * Vec3::UnitZ();
}

std::optional<std::string> StartZone::whyTrapped(const Vec3& goal, const FieldOfView& view,
                                                 const Verifier& verifier) const {
  if (view.sensor != kLidar || view.min_range <= cap_ ||
      verifier.isSeenFree(place_, place_ + clampNorm<3>(goal - place_, view.min_range)))
    return std::nullopt;
  return nameOfSensor(view.sensor) + " sees nothing nearer than " + toText(view.min_range) +
         " m; keep that much clear round the start, and vouch for it with sensor.start_trust";
}

void StartZone::trustVerticalWay(bool upwards, const Envelope& envelope, WorldMap& map) const {
  const FieldOfView* const view = envelope.rig.vertical(upwards);
  if (view == nullptr) return;
  const double side = upwards ? 1 : -1;
  const double half = envelope.blindHeight();
  const double unseen =
      std::max(envelope.reachToClear(view->offset.head<2>().norm(), envelope.rig.verticalCone(upwards)),
               view->min_range + envelope.resolution);
  const double reach = std::min(unseen + side * view->offset.z(), cap_);
  map.trust(place_, reach + half, [&](const Vec3& centre) {
    const Vec3 offset = centre - place_;
    return offset.head<2>().norm() < half && side * offset.z() > -envelope.resolution &&
           side * offset.z() < reach;
  });
}

void StartZone::trust(double yaw, const Envelope& envelope, WorldMap& map) const {
  const std::vector<FieldOfView>& views = envelope.rig.views();
  const auto is_blocked = [&](const FieldOfView& view) {
    return map.quality(view.sensor) == FrameQuality::kTooNear;
  };
  if (needsInspection(map, envelope.view()) || std::any_of(views.begin(), views.end(), is_blocked)) return;
  for (const bool upwards : {true, false}) trustVerticalWay(upwards, envelope, map);
  const double half = envelope.blindHeight();
  if (clear_above_ > 0) {
    map.trust(foot_ + clear_above_ / 2 * Vec3::UnitZ(), clear_above_ / 2 + half, [&](const Vec3& centre) {
      const Vec3 offset = centre - foot_;
      return offset.head<2>().norm() < half && offset.z() > -half && offset.z() < clear_above_;
    });
  }
  // Just over a floor, the way out has to rise a little.
  const double rising = hasFloorWithin(half + envelope.resolution, yaw, envelope, map.grid()) ? 0.25 : 0;

  const double angle = climb(envelope);
  const double unmeasured =
      envelope.view().min_range + envelope.resolution + envelope.view().offset.head<2>().norm();
  const double reach = std::min(std::max(envelope.blindReach(angle + rising), unmeasured), cap_);
  const double behind = std::max(2 * half * std::abs(std::sin(angle)),
                                 envelope.resolution);  // that the body sweeps as it rises or sinks
  const Vec3 forward = heading(yaw + envelope.view().yaw);
  const Eigen::Rotation2Dd onto_the_way(-angle);
  map.trust(place_, reach + half, [&](const Vec3& centre) {
    const Vec3 offset = centre - place_;
    const bool ahead = offset.dot(forward) > -behind && std::abs(offset.cross(forward).z()) < half;
    const Vec<2> on_the_way = onto_the_way * Vec<2>(offset.head<2>().norm(), offset.z());
    return on_the_way.x() < reach && on_the_way.y() > -half &&
           on_the_way.y() < half + rising * on_the_way.x() &&
           (ahead || envelope.view().faces(yaw, bearing(offset)));
  });
}

}  // namespace raptor
