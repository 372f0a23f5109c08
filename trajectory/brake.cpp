#include "raptor/trajectory/brake.h"

namespace raptor {
namespace {

/// With a first ramp of `ramp` seconds, the acceleration to hold, and for how long, to end at rest.
template <int Dim>
std::pair<Vec<Dim>, double> holdAfterRamp(const State<Dim>& from, double ramp, const Limits& limits) {
  // 0 = v + a ramp / 2 + held (ramp / 2 + hold + release / 2), where release = |held| / jerk.
  const Vec<Dim> to_lose = from.velocity + from.acceleration * (ramp / 2);
  const double speed = to_lose.norm();
  if (speed < 1e-12) return {Vec<Dim>::Zero(), 0};
  const double half = limits.jerk * ramp / 2;
  const double most = limits.accelerationAlong<Dim>(-to_lose);
  const double strength = std::min(most, std::sqrt(square(half) + 2 * limits.jerk * speed) - half);
  const bool saturated = strength == most;
  return {-to_lose * (strength / speed),
          saturated ? speed / strength - ramp / 2 - strength / (2 * limits.jerk) : 0};
}

}  // namespace

template <int Dim>
Curve<Dim> straightBrake(double time, const State<Dim>& from, const Limits& limits) {
  Curve<Dim> brake(time, from);
  if (!brake.endsAtRest()) {
    double too_short = 0;
    double ramp = (limits.acceleration + from.acceleration.norm()) / limits.jerk;  // always long enough
    for (int i = 0; i < 14; ++i) {
      const double middle = (too_short + ramp) / 2;
      const double swing = (holdAfterRamp(from, middle, limits).first - from.acceleration).norm();
      (swing <= limits.jerk * middle ? ramp : too_short) = middle;
    }
    const auto [held, hold] = holdAfterRamp(from, ramp, limits);
    brake.append((held - from.acceleration) / ramp, ramp);
    brake.append(Vec<Dim>::Zero(), hold);
    brake.append(-held.normalized() * limits.jerk, held.norm() / limits.jerk);
  }
  brake.settle();
  return brake;
}

template Curve<1> straightBrake(double, const State<1>&, const Limits&);
template Curve<3> straightBrake(double, const State<3>&, const Limits&);

Curve<3> straightMove(double time, const Vec3& from, const Vec3& to, const Limits& limits) {
  // Four spells of jerk j, each t long, cover 2 j t³ and peak at j t² and j t.
  const double half = (to - from).norm() / 2;
  const double half_rise = (to.z() - from.z()) / 2;
  const double spell =
      std::max({half / limits.velocity, half_rise / limits.climb, -half_rise / limits.sink,
                std::sqrt(half / limits.acceleration), std::sqrt(std::abs(half_rise) / limits.fall),
                std::cbrt(half / limits.jerk), 0.01});
  Curve<3> move(time, {from});
  for (const double sign : {1, -1, -1, 1}) move.append(sign * (to - from) / (2 * std::pow(spell, 3)), spell);
  move.settle();
  return move;
}

Curve<3> brakeAlong(const Path& path, double time, const State<3>& from, const Limits& limits) {
  constexpr double kStep = 0.1;          // s
  constexpr double kLookAhead = 0.3;     // s
  constexpr double kMostSteering = 0.9;  // of the acceleration limit
  constexpr int kMostSteps = 100;
  const double slow = limits.acceleration * (2 * kStep + limits.acceleration / limits.jerk);

  Curve<3> brake(time, from);
  for (int i = 0; i < kMostSteps && brake.end().velocity.norm() > slow; ++i) {
    // Pure pursuit: turn on the circle through a point a little further along the path.
    const State<3> now = brake.end();
    const double speed = now.velocity.norm();
    const Vec3 forward = now.velocity / speed;
    const double reach = std::max(0.3, kLookAhead * speed);
    const Vec3 to_aim = pointAlong(path, project(path, now.position).along + reach) - now.position;
    const Vec3 aside = to_aim - forward * forward.dot(to_aim);
    const Vec3 steering =
        clampNorm<3>(aside * (2 * square(speed / reach)), kMostSteering * limits.acceleration);
    Vec3 wanted = steering - forward * std::sqrt(square(limits.acceleration) - steering.squaredNorm());
    wanted.z() = std::max(wanted.z(), -limits.fall);
    brake.append(clampNorm<3>((wanted - now.acceleration) / kStep, limits.jerk), kStep);
  }
  brake.append(straightBrake(brake.endTime(), brake.end(), limits));
  brake.settle();
  return brake;
}

}  // namespace raptor
