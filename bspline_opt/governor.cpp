#include "raptor/bspline_opt/governor.h"

namespace raptor {

template <int Dim>
Curve<Dim> govern(const BSpline<Dim>& spline, double start_time, const State<Dim>& start,
                  const Limits& limits, const Vec<Dim>& start_jerk) {
  constexpr double kInside = 0.998;
  constexpr double kPositionGain = 0.1;  // a span, with kVelocityGain close to critical damping
  constexpr double kVelocityGain = 0.55;
  const double dt = spline.knot_span;
  Curve<Dim> curve(start_time, start);
  Vec<Dim> jerk = start_jerk;
  for (int span = 0; span < spline.spans(); ++span) {
    // Control points span + 1 and span + 2 are settled. This chooses the next, by its acceleration.
    const State<Dim> now = curve.end();
    const Vec<Dim> velocity = now.velocity + now.acceleration * (dt / 2);
    const Vec<Dim> point = now.position + now.velocity * dt + now.acceleration * (square(dt) / 3);
    Vec<Dim> next = spline.accelerationPoint(span + 1) +
                    kPositionGain * (spline.points[span + 2] - point) / square(dt) +
                    kVelocityGain * (spline.velocityPoint(span + 1) - velocity) / dt;
    if constexpr (Dim == 3) {
      constexpr double kWidestSwing = 55;  // m/s³
      const Vec<Dim> unswung = now.acceleration + jerk * dt;
      next = unswung + clampNorm<Dim>(next - unswung, std::max(kWidestSwing, limits.jerk) * dt);
    }

    // Each limit is a ball for `next`. If the velocity's control point overshoots, its successor must fall
    // short, or the curve between them would pass the limit.
    const double speed = now.velocity.norm();
    const double bound = kInside * limits.velocity;
    const double overshoot = velocity.norm() - bound;
    double top_speed = std::max(bound, velocity.norm() - limits.acceleration * dt / 2);
    if (overshoot > 0 && speed < limits.velocity) {
      top_speed = bound - overshoot - square(overshoot) / (limits.velocity - speed);
    }
    top_speed = std::max({top_speed, velocity.norm() - limits.acceleration * dt, 0.0});
    // The vertical acceleration that the jerk can still take away within that much speed.
    [[maybe_unused]] const auto room = [&](double spare) {
      spare -= (1 - kInside) * limits.velocity;
      return spare < 0 ? spare / dt : std::min(spare / dt, std::sqrt(limits.jerk * spare));
    };
    for (int round = 0; round < 8; ++round) {
      next = (clampNorm<Dim>(velocity + next * dt, top_speed) - velocity) / dt;
      if constexpr (Dim == 3) {
        next.z() = std::clamp(next.z(), -room(limits.sink + velocity.z()), room(limits.climb - velocity.z()));
        next.z() = std::max(next.z(), -kInside * limits.fall);
      }
      next = clampNorm<Dim>(next, kInside * limits.acceleration);
      next = now.acceleration + clampNorm<Dim>(next - now.acceleration, kInside * limits.jerk * dt);
    }
    jerk = (next - now.acceleration) / dt;
    curve.append(jerk, dt);
  }
  return curve;
}

template Curve<1> govern(const BSpline<1>&, double, const State<1>&, const Limits&, const Vec<1>&);
template Curve<3> govern(const BSpline<3>&, double, const State<3>&, const Limits&, const Vec<3>&);

}  // namespace raptor
