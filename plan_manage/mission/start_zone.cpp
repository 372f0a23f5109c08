#include "raptor/plan_manage/mission/start_zone.h"

namespace raptor {

StartZone::StartZone(const Vec3& place, const Settings& settings)
    : foot_(place),
      place_(place),
      clear_above_(settings.sensor.clear_above),
      body_radius_(settings.vehicle.body_radius),
      min_range_(settings.sensor.min_range),
      cap_(body_radius_ + settings.sensor.start_trust) {}

bool StartZone::needsInspection(FrameQuality quality, const FieldOfView& view) const {
  return !view.seesAllRound() && sides_inspected_ < 2 && (inspected_yaw_ || quality == FrameQuality::kBlank);
}

std::optional<double> StartZone::yawToInspect(double yaw) {
  constexpr double kTurn = 0.7;  // rad
  if (sides_inspected_ == 2) return std::nullopt;
  inspected_yaw_ = inspected_yaw_.value_or(yaw);
  const double wanted = *inspected_yaw_ + (sides_inspected_ == 0 ? kTurn : -kTurn);
  if (std::abs(yaw - wanted) < 0.05) ++sides_inspected_;
  return wanted;
}

double StartZone::climb(const Envelope& envelope) const {
  return envelope.blindReach() <= cap_ ? 0 : (envelope.view.up - envelope.view.down) / 2;
}

/// A floor stops the lowest rays to either side and ahead, and no level one.
bool StartZone::hasFloorWithin(double drop, double yaw, const Envelope& envelope,
                               const OccupancyGrid& grid) const {
  const FieldOfView& view = envelope.view;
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
  constexpr double kEnough = 0.6;  // m
  const double rise =
      std::min({clear_above_ - envelope.blindHeight(), kEnough, envelope.innerHeights().high - foot_.z()});
  if (rise < envelope.resolution) return std::nullopt;
  return place_ = foot_ + rise * Vec3::UnitZ();
}

void StartZone::trust(double yaw, const Envelope& envelope, WorldMap& map) const {
  if (needsInspection(map.quality(), envelope.view) || map.quality() == FrameQuality::kTooNear) return;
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
  const double unmeasured = min_range_ + envelope.resolution + envelope.view.offset.head<2>().norm();
  const double reach = std::min(std::max(envelope.blindReach(angle + rising), unmeasured), cap_);
  const double behind = std::max(2 * half * std::abs(std::sin(angle)),
                                 envelope.resolution);  // that the body sweeps as it rises or sinks
  const Vec3 forward = heading(yaw + envelope.view.yaw);
  const Eigen::Rotation2Dd onto_the_way(-angle);
  map.trust(place_, reach + half, [&](const Vec3& centre) {
    const Vec3 offset = centre - place_;
    const bool ahead = offset.dot(forward) > -behind && std::abs(offset.cross(forward).z()) < half;
    const Vec<2> on_the_way = onto_the_way * Vec<2>(offset.head<2>().norm(), offset.z());
    return on_the_way.x() < reach && on_the_way.y() > -half &&
           on_the_way.y() < half + rising * on_the_way.x() &&
           (ahead || envelope.view.faces(yaw, bearing(offset)));
  });
}

}  // namespace raptor
