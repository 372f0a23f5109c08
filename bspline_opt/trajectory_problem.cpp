#include "raptor/bspline_opt/trajectory_problem.h"

#include "raptor/bspline_opt/minimize.h"
#include "raptor/bspline_opt/spline_variables.h"

namespace raptor {

SmoothnessCost TrajectoryProblem::smoothness() const {
  constexpr double kBandShare = 2;  // 1/s²: the elastic band's weight over jerk's
  const double weight = settings.smoothness_weight / square(limits.acceleration);
  return {kBandShare * weight, weight};
}

void TrajectoryProblem::addCost(const BSpline<3>& spline, Cost<3>& cost) const {
  constexpr double kRampStrictness = 15;  // for each unit of slope: a ramp runs along the edge of the view
  const double slowing =
      limits.acceleration / 2 * settings.point_spacing / std::max(start.velocity.norm(), 1.0);
  // A trajectory's duration, against which all else is weighed, grows as the speed limit falls.
  const double pace = std::max(1.0, 3 / limits.velocity);
  smoothness().add(spline, cost);
  FeasibilityCost{limits, settings.feasibility_weight, start.velocity.norm(), slowing}.add(spline, cost);
  CollisionCost{esdf,
                safe_distance,
                pace * settings.collision_weight,
                safe_distance + settings.comfort_distance,
                pace * settings.comfort_weight,
                heights}
      .add(spline, cost);
  if (slope) {
    const double strictness = 1 + kRampStrictness * std::abs(*slope);
    ClimbCost{strictness / (limits.velocity * settings.point_spacing), *slope}.add(spline, cost);
  }
  if (unknown_prior != nullptr) UnknownCost{*unknown_prior, limits.velocity}.add(spline, cost);
  TimeToGoCost{target, limits.acceleration}.add(spline, cost);
}

double TrajectoryProblem::cost(const BSpline<3>& spline) const {
  Cost<3> total;
  total.reset(spline);
  addCost(spline, total);
  return total.value;
}

BSpline<3> optimize(const TrajectoryProblem& problem, const BSpline<3>& spline, const ExtraCost& extra) {
  SplineVariables variables(problem, spline);
  Cost<3> cost;
  const auto objective = [&](const double* x, double* gradient) {
    const BSpline<3>& trial = variables.splineAt(x);
    cost.reset(trial);
    problem.addCost(trial, cost);
    if (extra) extra(trial, cost);
    variables.pullBack(cost, gradient);
    return cost.value;
  };
  return variables.splineAt(minimize(objective, variables.size(), problem.settings.evaluations).data());
}

}  // namespace raptor
