#include "raptor/path_searching/visible_slopes.h"

namespace raptor {

VisibleSlopes::VisibleSlopes(const Rig& rig, double radius, double deceleration)
    : range_(rig.front().range), all_round_(rig.front().seesAllRound()) {
  for (const bool upwards : {true, false}) {
    Side& side = upwards ? up_ : down_;
    double angle = std::min(rig.front().edge(upwards), 0.9);
    side.body = radius / square(std::cos(angle));
    const double pitch = std::atan(deceleration / kGravity);
    if (upwards) by_braking_ = std::tan(angle) * range_ < 1.5 * side.body;
    if (upwards && by_braking_) angle += 0.8 * pitch;
    if (!upwards) angle -= std::min(pitch / 4, angle / 8);
    side.edge = std::tan(std::max(angle, 0.1));
    side.steady = std::max(side.edge - side.body / (0.9 * range_), side.edge / 3);
    side.cone = rig.verticalLean(upwards);
  }
}

double VisibleSlopes::brakeBefore(double rise) const {
  constexpr double kLeastRise = 0.5;  // m, by which such a vehicle sinks as it sets off
  return by_braking_ ? (std::max(rise, kLeastRise) + up_.body) / up_.edge : 0;
}

/// A descent ends a little early, as braking pitches the view up.
double VisibleSlopes::lengthOf(const Vec3& way) const {
  const Side& side = sideOf(way.z() > 0);
  const double rise = std::abs(way.z());
  const double spare = way.z() > 0 ? 0 : std::min(rise / 2, 1.0);
  const double ramp = side.cone > 0 ? 0 : (rise + spare) / side.steady;
  return std::sqrt(std::max(way.head<2>().squaredNorm(), square(ramp)) + square(rise));
}

double VisibleSlopes::excess(const Vec3& way, bool under_way) const {
  const Side& side = sideOf(way.z() > 0);
  const double rise = std::abs(way.z());
  const double run = way.head<2>().norm();
  if (run < side.cone * rise) return 0;
  const double in_one_view = std::min(run, range_);
  const double from_rest = side.edge * in_one_view - side.body + side.steady * (run - in_one_view);
  return rise - std::max(under_way ? side.steady * run : 0, from_rest);
}

HeightBand VisibleSlopes::heightsSeen(const Vec3& place, const std::vector<Viewpoint>& viewpoints) const {
  constexpr double kWidest = 1.7;  // aside over ahead: the sensor's own width, and the yaw's lead in a turn
  HeightBand seen{kInfinity, -kInfinity};
  for (const auto& [position, forward] : viewpoints) {
    const Vec<2> offset = (place - position).head<2>();
    const double ahead = all_round_ ? offset.norm() : offset.dot(forward.head<2>());
    if (ahead > 0.9 * range_ || ahead < 0 || offset.squaredNorm() > (1 + square(kWidest)) * square(ahead))
      continue;
    seen.high = std::max(seen.high, position.z() + up_.edge * ahead - up_.body);
    seen.low = std::min(seen.low, position.z() - down_.edge * ahead + down_.body);
  }
  return seen;
}

}  // namespace raptor
