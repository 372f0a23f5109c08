#include "raptor/bspline_opt/spatial_costs.h"

namespace raptor {

void CollisionCost::add(const BSpline<3>& spline, Cost<3>& cost) const {
  constexpr std::array<std::array<double, 4>, 2> kHalfAndEnd{
      {{1 / 48.0, 23 / 48.0, 23 / 48.0, 1 / 48.0}, {0, 1 / 6.0, 4 / 6.0, 1 / 6.0}}};
  for (int span = 0; span < spline.spans(); ++span) {
    for (const auto& weights : kHalfAndEnd) {
      const Vec3 point = spline.blend(span, weights);
      const double outside = point.z() - std::clamp(point.z(), heights.low, heights.high);
      const auto [distance, away] = esdf.sample(point);
      if (distance >= comfortable && outside == 0) continue;
      const double unsafe = std::max(safe - distance, 0.0);
      const double tight = std::max(comfortable - distance, 0.0);
      cost.value += safe_weight * (square(unsafe) + square(outside)) + comfort_weight * square(tight);
      cost.spread(span, weights,
                  2 * safe_weight * outside * Vec3::UnitZ() -
                      2 * (safe_weight * unsafe + comfort_weight * tight) * away);
    }
  }
}

void ClimbCost::add(const BSpline<3>& spline, Cost<3>& cost) const {
  for (size_t i = 1; i < spline.points.size(); ++i) {
    const Vec3 step = spline.points[i] - spline.points[i - 1];
    const double run = std::sqrt(step.head<2>().squaredNorm() + 1e-4);
    const double astray = step.z() - slope * run;
    const Vec3 gradient = 2 * weight * astray * Vec3(-slope * step.x() / run, -slope * step.y() / run, 1);
    cost.value += weight * square(astray);
    cost.by_point[i] += gradient;
    cost.by_point[i - 1] -= gradient;
  }
}

void UnknownCost::add(const BSpline<3>& spline, Cost<3>& cost) const {
  for (size_t i = 2; i + 1 < spline.points.size(); ++i) {
    const Vec3 step = spline.points[i] - spline.points[i - 1];
    const double length = std::sqrt(step.squaredNorm() + 1e-4);
    const auto [price, gradient] = unknown_prior.priceAt(spline.points[i - 1] + step / 2);
    cost.value += price * length / speed;
    cost.by_point[i] += (gradient * length / 2 + price * step / length) / speed;
    cost.by_point[i - 1] += (gradient * length / 2 - price * step / length) / speed;
  }
}

void TimeToGoCost::add(const BSpline<3>& spline, Cost<3>& cost) const {
  cost.value += spline.duration();
  cost.by_knot_span += spline.spans();
  if (target.stops()) return;

  const double speed = target.velocity.norm();
  const Vec3 forward = target.velocity / speed;
  const auto end = spline.basis(spline.spans());

  // Ending further on saves time in proportion; ending aside lengthens the way by aside² / (2 beyond). The
  // quadratic in `ahead` and the extra one in height only keep the end near the target.
  const Vec3 miss = spline.blend(end.first, end.position) - target.position;
  const double ahead = miss.dot(forward);
  const Vec3 aside = miss - ahead * forward;
  const double stiffness = 1 / (2 * speed * std::clamp(target.beyond, 0.02, 20.0));
  cost.value += (square(ahead) - ahead + square(miss.z()) / 2) / speed + stiffness * aside.squaredNorm();
  cost.spread(end.first, end.position,
              ((2 * ahead - 1) * forward + miss.z() * Vec3::UnitZ()) / speed + 2 * stiffness * aside);

  // Making up a difference in velocity at full acceleration loses difference² / (2 a v).
  const Vec3 velocity = spline.blend(end.first, end.velocity) / spline.knot_span;
  const Vec3 by_velocity = (velocity - target.velocity) / (acceleration * speed);
  cost.value += by_velocity.dot(velocity - target.velocity) / 2;
  cost.spread(end.first, end.velocity, by_velocity / spline.knot_span);
  cost.by_knot_span -= by_velocity.dot(velocity) / spline.knot_span;
}

}  // namespace raptor
