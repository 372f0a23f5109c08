#pragma once

#include "raptor/common/random.h"
#include "raptor/plan_manage/replan/manoeuvre.h"

namespace raptor {

/// Plans in time: finds ways to pass before or behind movers, or to wait for them.
///
/// Their cost has a minimum for each choice of those, and a gradient stays in the one where it starts. So
/// this tries many manoeuvres, varies the best, and keeps a few unlike ones for the next replan.
class Weaver {
 public:
  struct Option {
    std::optional<BSpline<3>> spline;  ///< nothing for the plan itself
    double cost;
  };

  explicit Weaver(uint64_t seed) : random_(seed) {}

  /// Cheapest first. Empty if no mover comes near the plan.
  std::vector<Option> weave(const WeaveProblem& problem);

 private:
  double patienceNow(const WeaveProblem& problem);
  Manoeuvre vary(Manoeuvre manoeuvre, double time, double top_speed);

  Random random_;
  std::vector<Manoeuvre> kept_;  ///< best first
  double last_time_ = -kInfinity;
  double lost_ = 0;  ///< s that yielding has cost of late
};

}  // namespace raptor
