// Starting points for the optimiser.
#pragma once

#include "raptor/bspline_opt/trajectory_problem.h"

namespace raptor {

/// A spline whose control points lie where a rehearsal of `guide` is at their times. This chooses the number
/// of points and the knot span. The paper spaces them evenly on the guide, which suits steady speed only.
BSpline<3> layAlong(const TrajectoryProblem& problem, const Path& guide);

/// The first phase of PGO (Equation 1), in closed form: the control points that minimise the elastic band's
/// energy plus `guide_weight` times their squared distances from those of `guide`, with the ends held.
BSpline<3> warmUp(const TrajectoryProblem& problem, const BSpline<3>& guide);

/// What is left of an earlier answer after `elapsed` seconds, carried on to the new target.
BSpline<3> carryOn(const TrajectoryProblem& problem, const BSpline<3>& previous, double elapsed);

}  // namespace raptor
