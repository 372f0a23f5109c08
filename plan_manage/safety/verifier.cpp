#include "raptor/plan_manage/safety/verifier.h"

#include <cstring>

#include "raptor/plan_env/map/ageing.h"

namespace raptor {
namespace {

/// A curve is checked at points this far apart. Between two balls of radius r it can come nearer by
/// kStep² / 8r, under 2 mm, which kSag adds to the radius.
constexpr double kStep = 0.05;
constexpr double kSag = 0.002;

/// With a confirmed surface within this share of its radius, the vehicle is in contact and may not move at
/// all.
constexpr double kLeastShare = 0.3;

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

/// On each axis, from `point` to the voxel's cube.
Vec3 gapsTo(const Vec3& point, const Voxel& voxel, double resolution) {
  return ((centreOf(voxel, resolution) - point).cwiseAbs().array() - resolution / 2).max(0.0);
}

}  // namespace

Verifier::Verifier(const OccupancyGrid& grid, const Envelope& envelope, const Vec3& start)
    : grid_(grid),
      envelope_(envelope),
      radius_(envelope.clearance.radius() + kSag),
      heights_{std::min(envelope.heights.low, start.z() - 1e-3),
               std::max(envelope.heights.high, start.z() + 1e-3)},
      fence_depth_(std::min(radius_, envelope.fence.depthAt(start) - 1e-4)),
      start_(start) {}

Verifier Verifier::withCalmMargin() const {
  Envelope calm = envelope_;
  calm.clearance = calm.calm_clearance;
  return {grid_, calm, start_};
}

/// To what may be solid of the voxel, if that is within the radius.
double Verifier::distance(const Vec3& point, const Voxel& voxel) const {
  const double resolution = grid_.resolution();
  const double to_cube = gapsTo(point, voxel, resolution).norm();
  return to_cube < radius_ ? distanceToColumns(point, voxel, grid_.solidColumns(voxel), resolution) : to_cube;
}

template <class Visit>
bool Verifier::forEachNear(const Vec3& point, const Visit& visit) const {
  const double resolution = grid_.resolution();
  const VoxelBox box = VoxelBox::around(point, radius_, resolution);
  if (!grid_.window().contains(box.first) || !grid_.window().contains(box.end() - Voxel::Ones()))
    return false;
  box.forEachRow([&](const Voxel& row) {
    const LogOdds* const values = grid_.data(row);
    if (areAllFree(values, box.size.x())) return;
    const double to_row = gapsTo(point, row, resolution).tail<2>().squaredNorm();
    for (int i = 0; i < box.size.x() && to_row < square(radius_); ++i) {
      if (odds::isFree(values[i])) continue;
      const double along =
          std::max(std::abs((row.x() + i + 0.5) * resolution - point.x()) - resolution / 2, 0.0);
      if (to_row + square(along) >= square(radius_)) continue;
      const Voxel voxel = row + i * Voxel::UnitX();
      const double away = distance(point, voxel);
      if (away < radius_) visit(values[i], voxel, away);
    }
  });
  return true;
}

/// Whether the vehicle began within its radius of the voxel, and has not come nearer.
bool Verifier::isExcused(LogOdds value, const Voxel& voxel, double away) const {
  constexpr double kRounding = 1e-4;  // m
  const bool in_contact = odds::isConfirmed(value) && away < kLeastShare * radius_;
  const double at_start = distance(start_, voxel);
  return at_start < radius_ && away > at_start - kRounding && !in_contact;
}

std::optional<Vec3> Verifier::violationAt(const Vec3& point) const {
  if (!(point.norm() < 1e8) || !heights_.contains(point.z()) || envelope_.fence.depthAt(point) < fence_depth_)
    return point;
  std::optional<Vec3> place;
  double nearest = kInfinity;
  const bool mapped = forEachNear(point, [&](LogOdds value, const Voxel& voxel, double away) {
    if (away >= nearest || isExcused(value, voxel, away)) return;
    nearest = away;
    place = centreOf(voxel, grid_.resolution());
  });
  return mapped ? place : point;
}

/// The soonest that the curve can have moved by kStep.
double Verifier::nextTime(const Curve<3>& curve, double time) const {
  const State<3> state = curve.at(time);
  const double speed = state.velocity.norm();
  const double acceleration = std::max(limits().acceleration, state.acceleration.norm());
  const double wait = 2 * kStep / (speed + std::sqrt(square(speed) + 2 * acceleration * kStep));
  return wait > 1e-4 ? std::min(time + wait, curve.endTime()) : curve.endTime();
}

std::optional<Verifier::Violation> Verifier::firstViolation(const Curve<3>& curve, double from) const {
  const auto of_space = violationOfSpace(curve, from);
  const auto of_speed = violationOfSpeed(curve, from, of_space ? of_space->time : curve.endTime());
  return of_speed ? of_speed : of_space;
}

std::optional<Verifier::Violation> Verifier::violationOfSpeed(const Curve<3>& curve, double from,
                                                              double until) const {
  for (double time = from; time < until && !envelope_.slow_zones.empty();) {
    const double next = nextTime(curve, time);
    const State<3> state = curve.at(next);
    for (const SlowZone& zone : envelope_.slow_zones) {
      if (state.velocity.norm() > zone.max_vel && zone.prism.depthAt(state.position) > -kStep)
        return Violation{time, state.position};
    }
    time = next;
  }
  return std::nullopt;
}

std::optional<Verifier::Violation> Verifier::violationOfSpace(const Curve<3>& curve, double from) const {
  constexpr double kLongestSettling = 3;  // s
  const auto commanded = violationAsCommanded(curve, from);
  if (!envelope_.tracking_error) return commanded;
  const double end = curve.endTime() + (curve.endsAtRest() ? kLongestSettling : 0);
  const auto flown = violationAsFlown(curve, from, commanded ? commanded->time : end);
  return flown ? flown : commanded;
}

/// The vehicle starts on the command: how far it is from it already is the margin's to cover.
std::optional<Verifier::Violation> Verifier::violationAsFlown(const Curve<3>& curve, double from,
                                                              double until) const {
  const double dt = std::min(0.02, kStep / 2 / limits().velocity);
  TrackingErrorModel tracking_error = *envelope_.tracking_error;
  Vec3 checked = Vec3::Constant(kInfinity);
  for (double time = from; time < until; time += dt) {
    tracking_error.advance(curve, time + dt, dt);
    if (tracking_error.hasSettled() && time > curve.endTime()) break;
    const Vec3 point = curve.at(time + dt).position + tracking_error.offset();
    if (tracking_error.hasSettled() || (point - checked).norm() < kStep / 2) continue;
    checked = point;
    if (const auto place = violationAt(point)) return Violation{std::min(time, curve.endTime()), *place};
  }
  return std::nullopt;
}

std::optional<Verifier::Violation> Verifier::violationAsCommanded(const Curve<3>& curve, double from) const {
  for (double time = from; time < curve.endTime();) {
    const double next = nextTime(curve, time);
    if (const auto place = violationAt(curve.at(next).position)) return Violation{time, *place};
    time = next;
  }
  return std::nullopt;
}

bool Verifier::isSeenFree(const Vec3& from, const Vec3& to) const {
  if (!hasRoomAt(to)) return false;
  Curve<3> line(0, {from, to - from});
  line.append(Vec3::Zero(), 1);
  return !violationAsCommanded(line, 0);
}

/// The radius, if none is nearer.
double Verifier::distanceToObstacles(const Vec3& point) const {
  double least = radius_;
  forEachNear(point, [&](LogOdds value, const Voxel& /*voxel*/, double away) {
    if (odds::isObstacle(value)) least = std::min(least, away);
  });
  return least;
}

bool Verifier::isFitToRestAt(const Vec3& place) const {
  constexpr double kSpare = 0.03;          // m
  constexpr double kSpareForWander = 0.5;  // m for each m/s
  constexpr double kMostDrift = 0.1;       // m
  Verifier wary = *this;
  wary.radius_ += kSpare + kSpareForWander * envelope_.wander;
  double room = wary.distanceToObstacles(place);
  if (envelope_.wander == 0) {  // the margin for a wandering estimate covers its drift already
    const Vec3 overrun = clampNorm<3>(Ageing::kDrift * (place - start_), kMostDrift);
    room = std::min(room, wary.distanceToObstacles(place + overrun));
  }
  return room == wary.radius_ || room >= wary.distanceToObstacles(start_);
}

/// Between two checks, the vehicle and the mover close by no more than is added to the radius.
std::optional<double> Verifier::firstMeeting(const Curve<3>& curve, double from) const {
  constexpr double kTick = 0.02;  // s
  std::optional<double> first;
  for (const Reach& reach : envelope_.reaches(from)) {
    for (double time = from; time < first.value_or(curve.endTime()); time += kTick) {
      const State<3> state = curve.at(time);
      const double closing = state.velocity.norm() + reach.topSpeed();
      const double radius = radius_ + closing * kTick / 2;
      if (time > from && reach.spare(state, radius, time) < 0) first = time - kTick;
      // So far apart that they cannot touch, in whichever direction the vehicle flies.
      const double apart = reach.gapTo(state.position, time) - radius;
      time += std::max(apart, 0.0) / (closing + limits().velocity);
    }
  }
  return first;
}

bool Verifier::accepts(const Curve<3>& curve) const {
  return curve.endsAtRest() && !firstMeeting(curve, curve.startTime()) &&
         !violationAt(curve.end().position) && withinLimits(curve, limits()) &&
         !firstViolation(curve, curve.startTime());
}

std::optional<Commitment> Verifier::verify(const Curve<3>& curve, double brake_time) const {
  return accepts(curve) ? std::optional(Commitment(curve, brake_time, std::nullopt)) : std::nullopt;
}

Verifier::Contact Verifier::contact(const Curve<3>& curve) const {
  double least = radius_;
  for (double time = curve.startTime(); time < curve.endTime();) {
    time = nextTime(curve, time);
    const Vec3 point = curve.at(time).position;
    least = std::min(
        {least, distanceToObstacles(point), radius_ + envelope_.fence.depthAt(point) - fence_depth_});
  }
  return least < envelope_.clearance.bodyRadius() ? Contact::kBody
         : least < radius_                        ? Contact::kMargin
                                                  : Contact::kNone;
}

Verifier::Intrusion Verifier::intrusionAt(const Vec3& point) const {
  Intrusion depth;
  depth.bounds = std::max({point.z() - heights_.high, heights_.low - point.z(),
                           fence_depth_ - envelope_.fence.depthAt(point), 0.0});
  const bool mapped = forEachNear(point, [&](LogOdds value, const Voxel& voxel, double away) {
    double& deepest = odds::isOccupied(value)   ? depth.surfaces
                      : value > odds::kPresumed ? depth.new_hits
                                                : depth.unknown;
    if (radius_ - away > deepest && !isExcused(value, voxel, away)) deepest = radius_ - away;
  });
  if (!mapped) depth.unknown = radius_;
  return depth;
}

/// It looks at the body's centre, top and bottom.
Verifier::Assumptions Verifier::assumptionsOf(const Curve<3>& curve) const {
  Assumptions assumptions;
  for (double time = curve.startTime(); time < curve.endTime(); time = nextTime(curve, time)) {
    const Vec3 centre = curve.at(time).position;
    for (const double side : {-1, 0, 1}) {
      const LogOdds value = grid_.at(Vec3(centre + side * envelope_.clearance.bodyRadius() * Vec3::UnitZ()));
      (value == odds::kTrusted ? assumptions.vouched_space : assumptions.open_air) |=
          odds::isAssumedFree(value);
    }
  }
  return assumptions;
}

}  // namespace raptor
