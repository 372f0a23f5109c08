#include "raptor/plan_manage/replan/ranking.h"

namespace raptor {
namespace {

/// Whether the path takes a gap that is too narrow, so near that the readings leave no doubt of it.
bool isPinched(const ReplanRequest& request, const TrajectoryProblem& problem, const Path& path) {
  constexpr double kExact = 3;  // m
  return clearanceOf(problem, slice(path, 0, kExact)) < request.envelope.clearance.radius() - 0.01;
}

}  // namespace

std::vector<Candidate> rank(const ReplanRequest& request, const TrajectoryProblem& problem,
                            std::vector<Candidate> candidates) {
  constexpr double kSqueeze = 1;   // for a gap that the verifier will refuse
  constexpr double kPinch = 3;     // on top of that, if it is near
  constexpr double kUnseen = 0.1;  // of the time through unknown space, where something may be in the way
  constexpr double kWall = 10;     // for crossing a wall, or ending across one from the guide
  const Envelope& envelope = request.envelope;
  for (Candidate& candidate : candidates) {
    const Path& path = candidate.path;
    const auto unseen = std::count_if(path.begin(), path.end(), [&](const Vec3& point) {
      return request.grid.at(point) == odds::kUnknown;
    });
    candidate.cost += kUnseen * static_cast<double>(unseen) * candidate.spline.knot_span / 2;
    candidate.cost +=
        kSqueeze * std::clamp((envelope.clearance.inField(ClearanceModel::kWillPass) - candidate.clearance) /
                                  (envelope.resolution / 2),
                              0.0, 1.0);
    if (isPinched(request, problem, path)) candidate.cost += kPinch;
    const bool cut_off =
        request.leg.guided && hasObstacle(path.back(), request.leg.target.position, request.grid);
    if (cut_off || envelope.clearance.isBlockedAt(candidate.clearance)) candidate.cost += kWall;
  }
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const auto& a, const auto& b) { return a.cost < b.cost; });
  return candidates;
}

}  // namespace raptor
