#include "raptor/active_perception/refinement.h"

namespace raptor {
namespace {

struct RefinementTuning {
  int most_rounds = 3;        ///< of the iteration
  double speed_growth = 1.1;  ///< the paper's alpha
  double most_cost = 0.3;     ///< s that a bend may add
  double earliest = 2;        ///< spans; the start state fixes the curve before this
};
constexpr RefinementTuning kRefinementTuning;

/// t_s, in spans: where the trajectory as it stands violates the constraint least.
double leastViolation(const BSpline<3>& spline, const ViewCost& view, double latest) {
  double best = kRefinementTuning.earliest;
  const auto violation = [&](double phase) {
    return view.at(spline.position(phase * spline.knot_span)).first;
  };
  for (double phase = kRefinementTuning.earliest; phase * spline.knot_span <= latest; phase += 0.25) {
    if (violation(phase) < violation(best)) best = phase;
  }
  return best;
}

}  // namespace

bool Refiner::passesWorstCase(const BSpline<3>& spline, double time, const Vec3& frontier) const {
  return problem.limits.stoppingDistance(spline.velocity(time).norm(), latency) <=
         (spline.position(time) - frontier).norm() - body_margin;
}

Refiner::Result Refiner::bendToSee(const BSpline<3>& spline) const {
  Result result{spline, std::nullopt};
  const auto frontier = frontierPoint(spline, grid);
  if (!frontier) return result;
  const auto critical = criticalView(spline, problem.esdf, *frontier, settings.min_visibility, range);
  if (!critical || critical->time == frontier->time) return result;
  if (passesWorstCase(spline, critical->time, frontier->position)) return result;

  const double affordable = problem.cost(spline) + kRefinementTuning.most_cost;
  double speed = (frontier->position - problem.start.position).norm() / frontier->time;

  for (int round = 0; round < kRefinementTuning.most_rounds;
       ++round, speed *= kRefinementTuning.speed_growth) {
    ViewCost view{frontier->position, (critical->position - frontier->position).normalized(),
                  problem.limits.stoppingDistance(speed, latency) + body_margin, settings.view_weight};
    view.phase = leastViolation(spline, view, critical->time);
    BSpline<3> bent =
        optimize(problem, result.spline, [&](const auto& trial, auto& cost) { view.add(trial, cost); });
    if (problem.cost(bent) > affordable) break;
    result = {std::move(bent), view};
    if (passesWorstCase(result.spline, view.phase * result.spline.knot_span, frontier->position)) break;
  }
  return result;
}

BSpline<3> Refiner::slowToStop(const Result& bent, double room) const {
  const StoppingCost stopping{problem.start.position, room, problem.limits, settings.stop_weight,
                              settings.stop_preview / bent.spline.knot_span};
  Cost<3> overrun;
  overrun.reset(bent.spline);
  stopping.add(bent.spline, overrun);
  if (overrun.value == 0) return bent.spline;
  return optimize(problem, bent.spline, [&](const auto& trial, auto& cost) {
    stopping.add(trial, cost);
    if (bent.view) bent.view->add(trial, cost);
  });
}

}  // namespace raptor
