#include "raptor/plan_manage/verifier.h"

#include <cstring>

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

constexpr auto anything = [](LogOdds /*value*/) { return true; };

/// Eight at a time, by their sign bits. It may look at a few more than `count`, and then errs towards no.
bool areAllFree(const LogOdds* values, int count) {
  constexpr uint64_t kSigns = 0x8080808080808080;
  uint64_t all = kSigns;
  for (int i = 0; i < count; i += 8) {
    uint64_t eight = 0;
    std::memcpy(&eight, values + i, sizeof eight);
    all &= eight;
  }
  return all == kSigns;
}

}  // namespace

Verifier::Verifier(const OccupancyGrid& grid, double radius, const HeightBand& heights, const Limits& limits,
                   const Vec3& start)
    : grid_(grid),
      radius_(radius + kSag),
      heights_{std::min(heights.low, start.z() - 1e-3), std::max(heights.high, start.z() + 1e-3)},
      limits_(limits),
      start_(start),
      start_room_(std::max(nearest(start, radius_, anything).distance - 1e-4, kLeastShare * radius_)) {}

template <class Counts>
Verifier::Nearest Verifier::nearest(const Vec3& point, double reach, const Counts& counts) const {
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
    const LogOdds* const values = grid_.data(row);
    if (areAllFree(values, box.size.x())) return;
    const double aside = gap(1, row.y()) + gap(2, row.z());
    if (aside >= best) return;
    for (int i = 0; i < box.size.x(); ++i) {
      if (odds::isFree(values[i]) || !counts(values[i]) || aside + gap(0, row.x() + i) >= best) continue;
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
  const Nearest found = nearest(point, needed, anything);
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

template <class Counts>
double Verifier::leastDistance(const Curve<3>& curve, const Counts& counts) const {
  double least = radius_;
  for (double time = curve.startTime(); time < curve.endTime();) {
    time = nextTime(curve, time);
    least = nearest(curve.at(time).position, least, counts).distance;
  }
  return least;
}

double Verifier::clearance(const Curve<3>& curve) const { return leastDistance(curve, odds::isObstacle); }

double Verifier::merit(const Curve<3>& curve) const {
  const auto is_no_new_hit = [](LogOdds value) {
    return value <= odds::kPresumed || odds::isOccupied(value);
  };
  return 2 * leastDistance(curve, is_no_new_hit) + clearance(curve);
}

}  // namespace raptor
