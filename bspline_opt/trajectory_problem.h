#pragma once

#include <functional>

#include "raptor/bspline_opt/dynamic_costs.h"
#include "raptor/bspline_opt/spatial_costs.h"

namespace raptor {

/// What one replan asks of the optimiser.
struct TrajectoryProblem {
  State<3> start;
  LocalTarget target;
  Limits limits;
  const Esdf& esdf;
  double safe_distance;  ///< the ESDF value to stay above
  HeightBand heights;
  OptimizerSettings settings;
  std::optional<double> slope =
      0;  ///< at which the route climbs; nothing where a sensor looks along a vertical one
  const UnknownSpacePrior* unknown_prior = nullptr;

  SmoothnessCost smoothness() const;

  /// f_p2 of Equation 2, plus the time to the goal.
  void addCost(const BSpline<3>& spline, Cost<3>& cost) const;
  double cost(const BSpline<3>& spline) const;
};

/// A further term, such as those of the refinement.
using ExtraCost = std::function<void(const BSpline<3>&, Cost<3>&)>;

/// The second phase of PGO: moves the control points and the knot span together, from `spline`, keeping the
/// start state exact, and the end too if the target stops.
BSpline<3> optimize(const TrajectoryProblem& problem, const BSpline<3>& spline, const ExtraCost& extra = {});

}  // namespace raptor
