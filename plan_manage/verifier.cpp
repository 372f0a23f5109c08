#include "raptor/plan_manage/verifier.h"

namespace raptor {
namespace {

/// A curve is checked at points this far apart. Between two balls of radius r it can come nearer by
/// kStep² / 8r, under 2 mm, which kSag adds to the radius.
constexpr double kStep = 0.05;
constexpr double kSag = 0.002;

/// A start with too little room must regain it at this rate, after this distance.
constexpr double kRegainRate = 0.3;
constexpr double kRegainAfter = 0.3;  // m

/// With less than this share of its room the vehicle is in contact, and may not move at all.
constexpr double kLeastShare = 0.3;

}  // namespace

Verifier::Verifier(const OccupancyGrid& grid, double radius, const HeightBand& heights, const Limits& limits,
                   const Vec3& start)
    : grid_(grid),
      radius_(radius + kSag),
      heights_{std::min(heights.low, start.z() - 1e-3), std::max(heights.high, start.z() + 1e-3)},
      limits_(limits),
      start_(start),
      start_room_(std::max(nearest(start, radius_, odds::kUnknown).distance - 1e-4, kLeastShare * radius_)) {}

Verifier::Nearest Verifier::nearest(const Vec3& point, double reach, LogOdds least) const {
  const double resolution = grid_.resolution();
  const VoxelBox box = VoxelBox::around(point, reach, resolution);
  if (!grid_.window().contains(box.first) || !grid_.window().contains(box.end() - Voxel::Ones()))
    return {0, point};
  const auto gap = [&](int axis, int index) {
    return square(std::max(std::abs((index + 0.5) * resolution - point[axis]) - resolution / 2, 0.0));
  };
  double best = square(reach);
  Vec3 place = point;
  box.forEachRow([&](const Voxel& row) {
    const double aside = gap(1, row.y()) + gap(2, row.z());
    if (aside >= best) return;
    const LogOdds* const values = grid_.data(row);
    for (int i = 0; i < box.size.x(); ++i) {
      if (values[i] < least || aside + gap(0, row.x() + i) >= best) continue;
      best = aside + gap(0, row.x() + i);
      place = centreOf(row + Voxel(i, 0, 0), resolution);
    }
  });
  return {best < square(reach) ? std::sqrt(best) : reach, place};
}

std::optional<Vec3> Verifier::violationAt(const Vec3& point) const {
  if (!(point.norm() < 1e8) || !heights_.contains(point.z())) return point;
  const double moved = (point - start_).norm();
  const double needed = std::min(radius_, start_room_ + kRegainRate * std::max(moved - kRegainAfter, 0.0));
  const Nearest found = nearest(point, needed, odds::kUnknown);
  return found.distance < needed ? std::optional(found.place) : std::nullopt;
}

/// The soonest that the curve can have moved by kStep.
double Verifier::nextTime(const Curve<3>& curve, double time) const {
  const double speed = curve.at(time).velocity.norm();
  const double wait = 2 * kStep / (speed + std::sqrt(square(speed) + 2 * limits_.acceleration * kStep));
  return wait > 1e-4 ? std::min(time + wait, curve.endTime()) : curve.endTime();
}

std::optional<Verifier::Violation> Verifier::firstViolation(const Curve<3>& curve, double from) const {
  for (double time = from; time < curve.endTime();) {
    const double next = nextTime(curve, time);
    if (const auto place = violationAt(curve.at(next).position)) return Violation{time, *place};
    time = next;
  }
  return std::nullopt;
}

bool Verifier::accepts(const Curve<3>& curve) const {
  return curve.endsAtRest() && !violationAt(curve.end().position) && withinLimits(curve, limits_) &&
         !firstViolation(curve, curve.startTime());
}

double Verifier::clearance(const Curve<3>& curve) const {
  double least = radius_;
  for (double time = curve.startTime(); time < curve.endTime();) {
    time = nextTime(curve, time);
    least = nearest(curve.at(time).position, least, odds::kUnknown + 1).distance;
  }
  return least;
}

}  // namespace raptor
