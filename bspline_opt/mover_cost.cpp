#include "raptor/bspline_opt/mover_cost.h"

namespace raptor {

void MoverCost::add(const BSpline<3>& spline, Cost<3>& cost) const {
  constexpr double kFading = 0.93;  // from one control point to the next, as a prediction grows less sure
  for (const Mover& mover : movers) {
    double weight = 1;
    for (int index = 2; index <= spline.spans() + 1; ++index, weight *= kFading) {
      addBerth(mover, spline, index, weight, cost);
      addStop(mover, spline, index, weight, cost);
    }
  }
}

void MoverCost::addBerth(const Mover& mover, const BSpline<3>& spline, int index, double weight,
                         Cost<3>& cost) const {
  constexpr double kBerthWeight = 1;  // s/m²
  constexpr double kContactWeight = 10;
  const Vec3 offset = mover.offsetOf(spline.points[index], time + (index - 1) * spline.knot_span);
  const double distance = std::sqrt(offset.squaredNorm() + 1e-6);
  const double close = mover.radius + clearance + settings.berth - distance;
  if (close <= 0) return;
  const double touching = std::max(close - settings.berth, 0.0);
  const Vec3 gradient = -2 * weight * (kBerthWeight * close + kContactWeight * touching) * offset / distance;
  cost.value += weight * (kBerthWeight * square(close) + kContactWeight * square(touching));
  cost.by_point[index] += gradient;
  cost.by_knot_span -= gradient.dot(mover.velocity) * (index - 1);
}

void MoverCost::addStop(const Mover& mover, const BSpline<3>& spline, int index, double weight,
                        Cost<3>& cost) const {
  constexpr double kWeight = 0.6;       // s/m²
  constexpr double kTrackError = 0.15;  // m
  constexpr double kPassed = 2;         // how much further off a mover counts for being behind
  const double dt = spline.knot_span;
  Vec3 velocity = (spline.points[index + 1] - spline.points[index - 1]) / (2 * dt);
  velocity.z() = 0;
  const double speed = std::sqrt(velocity.squaredNorm() + 0.01);
  const Vec3 forward = velocity / speed;
  const double stopping = speed / limits.acceleration;
  const Vec3 offset =
      mover.offsetOf(spline.points[index] + velocity * stopping / 2, time + (index - 1) * dt + stopping);
  const double distance = std::sqrt(offset.squaredNorm() + 1e-6);
  const double passed = std::max(offset.dot(forward), 0.0);
  const double unseen = stopping + 2 * latency;
  const double overlap = mover.radius + clearance + kTrackError + settings.max_acc * square(unseen) / 2 -
                         distance - kPassed * passed;
  if (overlap <= 0) return;

  const double slope = 2 * weight * kWeight * overlap;
  const Vec3 by_offset = -slope * (offset / distance + (passed > 0 ? kPassed : 0) * forward);
  const double by_stopping = slope * settings.max_acc * unseen + by_offset.dot(velocity / 2 - mover.velocity);
  Vec3 by_velocity = by_offset * stopping / 2 + by_stopping * forward / limits.acceleration;
  if (passed > 0) by_velocity -= slope * kPassed * (offset - passed * forward) / speed;
  cost.value += weight * kWeight * square(overlap);
  cost.by_point[index] += by_offset;
  cost.by_point[index + 1] += by_velocity / (2 * dt);
  cost.by_point[index - 1] -= by_velocity / (2 * dt);
  cost.by_knot_span -= by_offset.dot(mover.velocity) * (index - 1) + by_velocity.dot(velocity) / dt;
}

}  // namespace raptor
