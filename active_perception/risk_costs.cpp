#include "raptor/active_perception/risk_costs.h"

namespace raptor {

std::pair<double, Vec3> ViewCost::at(const Vec3& position) const {
  const Vec3 offset = position - frontier;
  const Vec3 off_ray = offset - direction * std::max(offset.dot(direction), 0.0);
  const double astray = std::max(off_ray.norm() - kRayWidth, 0.0);
  const double too_near = std::max(reaction_distance - offset.norm(), 0.0);
  return {weight * (square(astray) + square(too_near)),
          2 * weight * (astray * off_ray.normalized() - too_near * offset.normalized())};
}

void ViewCost::add(const BSpline<3>& spline, Cost<3>& cost) const {
  const auto basis = spline.basis(phase);
  const auto [value, gradient] = at(spline.blend(basis.first, basis.position));
  cost.value += value;
  cost.spread(basis.first, basis.position, gradient);
}

void StoppingCost::add(const BSpline<3>& spline, Cost<3>& cost) const {
  const auto basis = spline.basis(phase);
  const Vec3 flown = spline.blend(basis.first, basis.position) - start;
  const Vec3 velocity = spline.blend(basis.first, basis.velocity) / spline.knot_span;
  const double speed = velocity.norm();
  const double overrun = flown.norm() + limits.stoppingDistance(speed, 0) - room;
  if (overrun <= 0) return;
  const double by_speed =
      2 * weight * overrun * (limits.acceleration / (2 * limits.jerk) + speed / limits.acceleration);
  cost.value += weight * square(overrun);
  cost.spread(basis.first, basis.position, 2 * weight * overrun * flown.normalized());
  cost.spread(basis.first, basis.velocity, by_speed / spline.knot_span * velocity.normalized());
  cost.by_knot_span -= by_speed * speed / spline.knot_span;
}

}  // namespace raptor
