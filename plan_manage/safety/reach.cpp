#include "raptor/plan_manage/safety/reach.h"

namespace raptor {
namespace {

/// The point nearest to `place` of a disc round the origin; or, given a `velocity`, of the sector of that
/// disc on whose points the velocity closes.
Vec<2> nearestPoint(const Vec<2>& place, double radius, const std::optional<Vec<2>>& velocity) {
  if (!velocity || velocity->dot(place) >= Reach::kAtRest * place.norm()) return clampNorm<2>(place, radius);
  const double speed = velocity->norm();
  const Vec<2> forward = *velocity / speed;
  const Vec<2> left(-forward.y(), forward.x());
  const double cosine = Reach::kAtRest / speed;
  const Vec<2> edge = cosine * forward + std::copysign(std::sqrt(1 - square(cosine)), left.dot(place)) * left;
  return std::clamp(place.dot(edge), 0.0, radius) * edge;
}

}  // namespace

/// It gets furthest by speeding up that way until all of its speed goes that way.
double Reach::strayAlong(const Vec3& direction, double time) const {
  const double unseen = unseenAt(time);
  const double expected = mover.velocity.dot(direction);
  const double start = std::min(expected + mover.velocity_error, topSpeed());
  const double speeding_up = limits.max_acc * unseen < topSpeed() - start
                                 ? unseen
                                 : (topSpeed() - start) / std::max(limits.max_acc, 1e-9);
  return mover.position_error + (start - expected) * unseen +
         limits.max_acc * speeding_up * (unseen - speeding_up / 2);
}

/// The places that the vehicle would fly into form a convex set. The mover is clear of it if it cannot stray
/// as far as the plane that touches the set nearest to its forecast.
double Reach::spare(const State<3>& state, double radius, double time) const {
  const Vec3 offset = mover.at(time) - state.position;
  const double touching = radius + mover.radius;
  const double unseen = unseenAt(time);
  const double furthest =
      mover.position_error + (mover.velocity_error + limits.max_acc * unseen / 2) * unseen;
  if (offset.head<2>().squaredNorm() > square(touching + furthest + kAmple)) return kAmple;

  const double over = -offset.z() - mover.height;
  const double vertical_stray =
      !mover.is_airborne ? mover.position_error : strayAlong((over > 0 ? 1 : -1) * Vec3::UnitZ(), time);
  const double vertical_doubt = mover.is_airborne ? furthest : mover.position_error;
  const bool sinks_onto = state.velocity.z() < -kAtRest && over > -vertical_doubt;
  const bool climbs_into = state.velocity.z() > kAtRest && offset.z() > -vertical_doubt;
  const bool closes_vertically = sinks_onto || climbs_into;
  if (!closes_vertically && state.velocity.head<2>().norm() <= kAtRest) return kAmple;

  const Vec<2> way =
      nearestPoint(offset.head<2>(), touching,
                   closes_vertically ? std::nullopt : std::optional<Vec<2>>(state.velocity.head<2>())) -
      offset.head<2>();
  const double inside = std::max(touching - offset.head<2>().norm(), 0.0);
  const double stray = strayAlong(Vec3(way.x(), way.y(), 0).normalized(), time);
  const bool is_over_its_head = !mover.is_airborne && over > radius + vertical_stray;
  const double level =
      (way.isZero(0) ? -inside : way.norm()) - (is_over_its_head ? kMoverTuning.stray_overhead : 1) * stray;
  return std::min(std::max(level, mover.verticalGap(state.position, time) - radius - vertical_stray), kAmple);
}

}  // namespace raptor
