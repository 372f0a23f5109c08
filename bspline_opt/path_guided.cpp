#include "raptor/bspline_opt/path_guided.h"

#include "raptor/bspline_opt/warm_up.h"

namespace raptor {

Path trace(const BSpline<3>& spline) {
  Path path;
  for (int i = 0; i <= 2 * spline.spans(); ++i) path.push_back(spline.position(i * spline.knot_span / 2));
  return path;
}

double clearanceOf(const TrajectoryProblem& problem, const Path& path) {
  // It is checked finely, as the optimiser can stride over a thin wall.
  const double steps = std::min(length(path) / problem.esdf.resolution(), 500.0);
  double least = kInfinity;
  for (const Vec3& point : std::isfinite(steps) ? resample(path, static_cast<int>(steps) + 1) : path) {
    if ((point - problem.start.position).norm() < problem.safe_distance) continue;
    least = std::min(least, problem.esdf.distance(point));
  }
  return least;
}

std::vector<Candidate> optimizeAlongGuides(const TrajectoryProblem& problem, const std::vector<Path>& guides,
                                           const std::optional<BSpline<3>>& incumbent, double switch_margin,
                                           ThreadPool& pool) {
  std::vector<Candidate> candidates(guides.size() + (incumbent ? 1 : 0));
  pool.forEach(candidates.size(), [&](size_t i) {
    const bool guided = i < guides.size();
    Candidate& candidate = candidates[i];
    candidate.spline = optimize(problem, guided ? warmUp(problem, layAlong(problem, guides[i])) : *incumbent);
    candidate.cost = problem.cost(candidate.spline) - (guided ? 0 : switch_margin);
    candidate.path = trace(candidate.spline);
    candidate.clearance = clearanceOf(problem, candidate.path);
  });
  const auto broken = [](const Candidate& candidate) { return !std::isfinite(candidate.cost); };
  candidates.erase(std::remove_if(candidates.begin(), candidates.end(), broken), candidates.end());
  return candidates;
}

}  // namespace raptor
