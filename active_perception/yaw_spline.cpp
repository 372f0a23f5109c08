#include "raptor/active_perception/yaw_spline.h"

#include "raptor/bspline_opt/dynamic_costs.h"
#include "raptor/bspline_opt/governor.h"
#include "raptor/bspline_opt/minimize.h"
#include "raptor/trajectory/brake.h"

namespace raptor {

void YawWaypointCost::add(const BSpline<1>& spline, Cost<1>& cost) const {
  for (size_t i = 0; i < yaws.size(); ++i) {
    const auto basis = spline.basis(static_cast<double>((i + 1) * spans_apart));
    const Vec<1> miss = spline.blend(basis.first, basis.position) - Vec<1>(yaws[i]);
    cost.value += weight * miss.squaredNorm();
    cost.spread(basis.first, basis.position, 2 * weight * miss);
  }
}

Curve<1> fitYaw(double time, const State<1>& start, const std::vector<double>& yaws, double interval,
                const Limits& limits) {
  constexpr int kSpansApart = 2;
  constexpr int kEvaluations = 25;
  const SmoothnessCost smoothness{2e-3, 2e-4};
  const FeasibilityCost feasibility{limits, 100};
  const YawWaypointCost waypoints{yaws, kSpansApart, 1};

  // The first guess turns towards each yaw no faster than the limit allows.
  const int spans = kSpansApart * static_cast<int>(yaws.size());
  const double dt = interval / kSpansApart;
  BSpline<1> guess{std::vector<Vec<1>>(spans + 3), dt};
  guess.startIn(start);
  for (int i = 3; i < spans + 3; ++i) {
    const Vec<1> aim(yaws[std::min<size_t>((i - 2) / kSpansApart, yaws.size() - 1)]);
    guess.points[i] =
        guess.points[i - 1] + clampNorm<1>((aim - guess.points[i - 1]) / 2, limits.velocity * dt);
  }

  BandMatrix whitening(spans);  // as in SplineVariables
  whitening.addDifferences(3, 2 * smoothness.jerk_weight / std::pow(dt, 5), 3, 0);
  whitening.addDifferences(0, 2 * waypoints.weight / kSpansApart, 3, 0);
  whitening.factorize();
  BSpline<1> spline = guess;
  std::vector<double> shifts;
  const auto moveTo = [&](const double* x) {
    shifts.assign(x, x + spans);
    whitening.solveUpper(shifts.data(), 1);
    for (int i = 0; i < spans; ++i) spline.points[3 + i][0] = guess.points[3 + i][0] + shifts[i];
  };
  Cost<1> cost;
  const auto objective = [&](const double* x, double* gradient) {
    moveTo(x);
    cost.reset(spline);
    smoothness.add(spline, cost);
    feasibility.add(spline, cost);
    waypoints.add(spline, cost);
    for (int i = 0; i < spans; ++i) gradient[i] = cost.by_point[3 + i][0];
    whitening.solveLower(gradient, 1);
    return cost.value;
  };
  moveTo(minimize(objective, spans, kEvaluations).data());

  Curve<1> curve = govern(spline, time, start, limits);
  curve.append(straightBrake(curve.endTime(), curve.end(), limits));
  curve.settle();
  return curve;
}

}  // namespace raptor
