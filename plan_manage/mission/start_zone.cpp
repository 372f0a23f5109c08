#include "raptor/plan_manage/mission/start_zone.h"

namespace raptor {

StartZone::StartZone(const Vec3& place, const Settings& settings)
    : place_(place),
      body_radius_(settings.vehicle.body_radius),
      min_range_(settings.sensor.min_range),
      cap_(body_radius_ + settings.sensor.start_trust) {}

bool StartZone::needsInspection(Sight sight, const FieldOfView& view) const {
  return view.half_width < kPi && sides_inspected_ < 2 && (inspected_yaw_ || sight == Sight::kBlank);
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

void StartZone::trust(double yaw, const Envelope& envelope, WorldMap& map) const {
  if (needsInspection(map.sight(), envelope.view) || map.sight() == Sight::kTooNear) return;

  const double angle = climb(envelope);
  const double unmeasured = min_range_ + envelope.resolution + envelope.view.offset.head<2>().norm();
  const double reach = std::min(std::max(envelope.blindReach(angle), unmeasured), cap_);
  const double half = envelope.blindHeight();
  const double behind = 2 * half * std::abs(std::sin(angle));  // that the body sweeps as it rises or sinks
  const Vec3 forward = heading(yaw + envelope.view.yaw);
  const Eigen::Rotation2Dd onto_the_way(-angle);
  map.trust(place_, reach + half, [&](const Vec3& centre) {
    const Vec3 offset = centre - place_;
    const bool ahead = offset.dot(forward) > -behind && std::abs(offset.cross(forward).z()) < half;
    const Vec<2> on_the_way = onto_the_way * Vec<2>(offset.head<2>().norm(), offset.z());
    return on_the_way.x() < reach && std::abs(on_the_way.y()) < half &&
           (ahead || envelope.view.faces(yaw, bearing(offset)));
  });
}

}  // namespace raptor
