#include "raptor/plan_manage/safety/verifier.h"

#include <cstring>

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

}  // namespace

Verifier::Verifier(const OccupancyGrid& grid, const Envelope& envelope, const Vec3& start)
    : grid_(grid),
      body_radius_(envelope.clearance.bodyRadius()),
      radius_(envelope.clearance.radius() + kSag),
      heights_{std::min(envelope.heights.low, start.z() - 1e-3),
               std::max(envelope.heights.high, start.z() + 1e-3)},
      fence_(envelope.fence),
      fence_depth_(std::min(radius_, fence_.depthAt(start) - 1e-4)),
      limits_(envelope.limits),
      shortfall_(envelope.shortfall),
      start_(start),
      movers_(envelope.movers),
      mover_limits_(envelope.mover_limits) {}

Verifier Verifier::heedlessOfMovers() const {
  Verifier still = *this;
  still.movers_.clear();
  return still;
}

/// To the voxel as a solid cube.
double Verifier::distance(const Vec3& point, const Voxel& voxel) const {
  const double resolution = grid_.resolution();
  return ((centreOf(voxel, resolution) - point).cwiseAbs().array() - resolution / 2).max(0.0).matrix().norm();
}

template <class Visit>
bool Verifier::forEachNear(const Vec3& point, const Visit& visit) const {
  const VoxelBox box = VoxelBox::around(point, radius_, grid_.resolution());
  if (!grid_.window().contains(box.first) || !grid_.window().contains(box.end() - Voxel::Ones()))
    return false;
  box.forEachRow([&](const Voxel& row) {
    const LogOdds* const values = grid_.data(row);
    if (areAllFree(values, box.size.x())) return;
    for (int i = 0; i < box.size.x(); ++i) {
      if (odds::isFree(values[i])) continue;
      const Voxel voxel = row + i * Voxel::UnitX();
      const double away = distance(point, voxel);
      if (away < radius_) visit(values[i], voxel, away);
    }
  });
  return true;
}

std::optional<Vec3> Verifier::violationAt(const Vec3& point) const {
  constexpr double kRounding = 1e-4;  // m
  if (!(point.norm() < 1e8) || !heights_.contains(point.z()) || fence_.depthAt(point) < fence_depth_)
    return point;
  std::optional<Vec3> place;
  double nearest = kInfinity;
  const bool mapped = forEachNear(point, [&](LogOdds value, const Voxel& voxel, double away) {
    const bool in_contact = odds::isConfirmed(value) && away < kLeastShare * radius_;
    const double at_start = distance(start_, voxel);
    const bool excused = at_start < radius_ && away > at_start - kRounding && !in_contact;
    if (excused || away >= nearest) return;
    nearest = away;
    place = centreOf(voxel, grid_.resolution());
  });
  return mapped ? place : point;
}

/// The soonest that the curve can have moved by kStep.
double Verifier::nextTime(const Curve<3>& curve, double time) const {
  const State<3> state = curve.at(time);
  const double speed = state.velocity.norm();
  const double acceleration = std::max(limits_.acceleration, state.acceleration.norm());
  const double wait = 2 * kStep / (speed + std::sqrt(square(speed) + 2 * acceleration * kStep));
  return wait > 1e-4 ? std::min(time + wait, curve.endTime()) : curve.endTime();
}

std::optional<Verifier::Violation> Verifier::firstViolation(const Curve<3>& curve, double from) const {
  constexpr double kLongestSettling = 3;  // s
  const auto commanded = violationAsCommanded(curve, from);
  if (!shortfall_) return commanded;
  const double end = curve.endTime() + (curve.endsAtRest() ? kLongestSettling : 0);
  const auto flown = violationAsFlown(curve, from, commanded ? commanded->time : end);
  return flown ? flown : commanded;
}

/// The vehicle starts on the command: how far it is from it already is the margin's to cover.
std::optional<Verifier::Violation> Verifier::violationAsFlown(const Curve<3>& curve, double from,
                                                              double until) const {
  const double dt = std::min(0.02, kStep / 2 / limits_.velocity);
  Shortfall shortfall = *shortfall_;
  Vec3 checked = Vec3::Constant(kInfinity);
  for (double time = from; time < until; time += dt) {
    shortfall.advance(curve, time + dt, dt);
    if (shortfall.hasSettled() && time > curve.endTime()) break;
    const Vec3 point = curve.at(time + dt).position + shortfall.offset();
    if (shortfall.hasSettled() || (point - checked).norm() < kStep / 2) continue;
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

/// Since it was last seen, a mover can have strayed from its course by what its acceleration allows, and from
/// its place by what its speed does.
bool Verifier::couldTouch(const Mover& mover, const Vec3& point, double time, double now) const {
  const double unseen = std::max(time - mover.stamp, 0.0) + (shortfall_ ? Mover::kSoftLag : 0);
  const double steering = unseen - Mover::kForgiven * mover.timeOutOfView(now);
  const double touching = radius_ + mover.radius + mover.position_error;
  const double strayed = strayOf(mover.velocity_error, mover_limits_.max_acc, steering);
  const double walked = std::max(mover_limits_.max_vel, mover.velocity.norm()) * unseen;
  return mover.offsetOf(point, time).norm() < touching + strayed &&
         mover.offsetOf(point, mover.stamp).norm() < touching + walked;
}

std::optional<double> Verifier::firstMeeting(const Curve<3>& curve, double from) const {
  constexpr double kAtRest = 0.1;  // m/s
  const double dt = std::min(0.05, 0.15 / limits_.velocity);
  for (double time = from + dt; !movers_.empty() && time < curve.endTime(); time += dt) {
    const State<3> state = curve.at(time);
    for (const Mover& mover : movers_) {
      const auto nears = [&](double then) {
        return -state.velocity.dot(mover.offsetOf(state.position, then).normalized()) > kAtRest;
      };
      if (couldTouch(mover, state.position, time, from) && (nears(time) || nears(mover.stamp)))
        return time - dt;
    }
  }
  return std::nullopt;
}

bool Verifier::accepts(const Curve<3>& curve) const {
  return curve.endsAtRest() && !firstMeeting(curve, curve.startTime()) &&
         !violationAt(curve.end().position) && withinLimits(curve, limits_) &&
         !firstViolation(curve, curve.startTime());
}

std::optional<Commitment> Verifier::verify(const Curve<3>& curve, double brake_time) const {
  return accepts(curve) ? std::optional(Commitment(curve, brake_time, std::nullopt)) : std::nullopt;
}

template <class Counts>
double Verifier::leastDistance(const Curve<3>& curve, const Counts& counts) const {
  double least = radius_;
  for (double time = curve.startTime(); time < curve.endTime();) {
    time = nextTime(curve, time);
    const bool mapped =
        forEachNear(curve.at(time).position, [&](LogOdds value, const Voxel& /*voxel*/, double away) {
          if (counts(value)) least = std::min(least, away);
        });
    if (!mapped && counts(odds::kUnknown)) least = 0;
  }
  return least;
}

Verifier::Contact Verifier::contact(const Curve<3>& curve) const {
  const double least = leastDistance(curve, odds::isObstacle);
  return least < body_radius_ ? Contact::kBody : least < radius_ ? Contact::kMargin : Contact::kNone;
}

double Verifier::merit(const Curve<3>& curve) const {
  const auto is_no_new_hit = [](LogOdds value) {
    return value <= odds::kPresumed || odds::isOccupied(value);
  };
  return 2 * leastDistance(curve, is_no_new_hit) + leastDistance(curve, odds::isObstacle);
}

}  // namespace raptor
