// Cost terms on a spline's derivatives, for position and for yaw. Each is an integral over time.
#pragma once

#include "raptor/bspline_opt/band_matrix.h"
#include "raptor/bspline_opt/cost.h"
#include "raptor/trajectory/limits.h"

namespace raptor {

/// Adds the integral of `weight` * F(|d|)² over the control points d of the derivative of order `Order`,
/// where F is the excess over `allowed(i)`: Equation 3, but on the magnitude and not on each axis.
template <int Order, int Dim, class Allowed>
void addExcess(const BSpline<Dim>& spline, double weight, const Allowed& allowed, Cost<Dim>& cost) {
  const double dt = spline.knot_span;
  const double scale = 1 / std::pow(dt, Order);
  constexpr auto kStencil = kDifference[Order];
  for (int i = 0; i + Order < static_cast<int>(spline.points.size()); ++i) {
    Vec<Dim> derivative = Vec<Dim>::Zero();
    for (int k = 0; k <= Order; ++k) derivative += kStencil[k] * scale * spline.points[i + k];
    const double bound = allowed(i);
    if (derivative.squaredNorm() <= square(bound)) continue;
    const double size = derivative.norm();
    const double excess = size - bound;
    cost.value += weight * dt * square(excess);
    cost.by_knot_span += weight * excess * (excess - 2 * Order * size);
    const Vec<Dim> gradient = derivative * (2 * weight * dt * excess * scale / size);
    for (int k = 0; k <= Order; ++k) cost.by_point[i + k] += kStencil[k] * gradient;
  }
}

/// The same for the vertical part alone, which is to stay a little inside `least` and `most`.
template <int Order>
void addVerticalExcess(const BSpline<3>& spline, double weight, double least, double most, Cost<3>& cost) {
  constexpr double kShare = 0.95;
  const double dt = spline.knot_span;
  const double scale = 1 / std::pow(dt, Order);
  constexpr auto kStencil = kDifference[Order];
  for (size_t i = 0; i + Order < spline.points.size(); ++i) {
    double derivative = 0;
    for (int k = 0; k <= Order; ++k) derivative += kStencil[k] * scale * spline.points[i + k].z();
    const double excess = derivative - std::clamp(derivative, kShare * least, kShare * most);
    cost.value += weight * dt * square(excess);
    cost.by_knot_span += weight * excess * (excess - 2 * Order * derivative);
    for (int k = 0; k <= Order; ++k)
      cost.by_point[i + k].z() += kStencil[k] * 2 * weight * dt * excess * scale;
  }
}

/// f_s. The paper's elastic band is the acceleration part; the jerk part is what a vehicle feels.
struct SmoothnessCost {
  double acceleration_weight;
  double jerk_weight;

  template <int Dim>
  void add(const BSpline<Dim>& spline, Cost<Dim>& cost) const {
    const auto none = [](int) { return 0.0; };
    addExcess<2>(spline, acceleration_weight, none, cost);
    addExcess<3>(spline, jerk_weight, none, cost);
  }
};

/// f_v and f_a, and the same for jerk. A soft penalty settles a little past its bound, so each bound is set a
/// little inside its limit.
struct FeasibilityCost {
  static constexpr double kSpeedShare = 0.993;
  static constexpr double kAccelerationShare = 0.97;
  static constexpr double kJerkShare = 0.9;

  Limits limits;
  double weight;
  double start_speed = 0;  ///< if above the limit, the bound comes down from it,
  double slowing = 0;      ///< by this much a control point

  template <int Dim>
  void add(const BSpline<Dim>& spline, Cost<Dim>& cost) const {
    const auto speed = [&](int i) {
      return std::max(kSpeedShare * limits.velocity, start_speed - slowing * (i - 1));
    };
    const auto acceleration = [&](int) { return kAccelerationShare * limits.acceleration; };
    const auto jerk = [&](int) { return kJerkShare * limits.jerk; };
    addExcess<1>(spline, weight / square(limits.velocity), speed, cost);
    addExcess<2>(spline, weight / 4 / square(limits.acceleration), acceleration, cost);
    addExcess<3>(spline, weight / 20 / square(limits.jerk), jerk, cost);
    if constexpr (Dim == 3) {
      if (std::min(limits.climb, limits.sink) < limits.velocity)
        addVerticalExcess<1>(spline, weight / square(limits.velocity), -limits.sink, limits.climb, cost);
      if (limits.fall < limits.acceleration)
        addVerticalExcess<2>(spline, weight / 4 / square(limits.acceleration), -limits.fall, kInfinity, cost);
    }
  }
};

}  // namespace raptor
