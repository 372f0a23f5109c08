#include "raptor/plan_manage/replan/ranking.h"

namespace raptor {
namespace {

struct RankingTuning {
  double exact_range = 3;  ///< m, within which readings leave no doubt of a gap

  // Costs, in seconds.
  double squeeze = 1;   ///< for a gap that the verifier will refuse
  double pinch = 3;     ///< on top of that, if it is near
  double unseen = 0.1;  ///< of the time through unknown space, where something may be in the way
  double wall = 10;     ///< for crossing a wall, or ending across one from the route
};
constexpr RankingTuning kRankingTuning;

/// Whether the path takes a gap that is too narrow, so near that the readings leave no doubt of it.
bool isPinched(const ReplanRequest& request, const TrajectoryProblem& problem, const Path& path) {
  return clearanceOf(problem, slice(path, 0, kRankingTuning.exact_range)) <
         request.envelope.clearance.radius() - 0.01;
}

}  // namespace

std::vector<Candidate> rank(const ReplanRequest& request, const TrajectoryProblem& problem,
                            std::vector<Candidate> candidates) {
  const Envelope& envelope = request.envelope;
  for (Candidate& candidate : candidates) {
    const Path& path = candidate.path;
    const auto unseen = std::count_if(path.begin(), path.end(), [&](const Vec3& point) {
      return request.grid.at(point) == odds::kUnknown;
    });
    candidate.cost += kRankingTuning.unseen * static_cast<double>(unseen) * candidate.spline.knot_span / 2;
    candidate.cost +=
        kRankingTuning.squeeze *
        std::clamp((envelope.clearance.inField(ClearanceModel::kWillPass) - candidate.clearance) /
                       (envelope.resolution / 2),
                   0.0, 1.0);
    if (isPinched(request, problem, path)) candidate.cost += kRankingTuning.pinch;
    const bool cut_off =
        request.leg.guided && hasObstacle(path.back(), request.leg.target.position, request.grid);
    if (cut_off || envelope.clearance.isBlockedAt(candidate.clearance)) candidate.cost += kRankingTuning.wall;
  }
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const auto& a, const auto& b) { return a.cost < b.cost; });
  return candidates;
}

}  // namespace raptor
