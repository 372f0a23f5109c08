#pragma once

#include "raptor/bspline_opt/path_guided.h"
#include "raptor/plan_manage/replan/replanner.h"

namespace raptor {

// Judging the candidates of a replan.

/// Adds what the optimiser's smooth costs do not show, in seconds like them, and puts the best first.
std::vector<Candidate> rank(const ReplanRequest& request, const TrajectoryProblem& problem,
                            std::vector<Candidate> candidates);

/// Whether the best way near the leg will do, or one must be sought further afield. Far readings are noisy
/// enough to shut a door, so only the near part is judged.
bool getsThrough(const ReplanRequest& request, const TrajectoryProblem& problem, const Candidate& best);

}  // namespace raptor
