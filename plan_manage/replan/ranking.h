#pragma once

#include "raptor/bspline_opt/path_guided.h"
#include "raptor/plan_manage/replan/replanner.h"

namespace raptor {

// Judging the candidates of a replan.

/// Adds what the optimiser's smooth costs do not show, in seconds like them, and puts the best first.
std::vector<Candidate> rank(const ReplanRequest& request, const TrajectoryProblem& problem,
                            std::vector<Candidate> candidates);

}  // namespace raptor
