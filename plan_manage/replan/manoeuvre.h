#pragma once

#include <array>

#include "raptor/bspline_opt/spatial_costs.h"
#include "raptor/plan_manage/replan/hazard.h"

namespace raptor {

/// Three level velocities, each steered for in turn. Its height follows the plan's.
struct Manoeuvre {
  std::array<Vec<2>, 3> velocities;
  std::array<double, 2> switches;  ///< the times at which the second and the third take over

  const Vec<2>& velocityAt(double time) const {
    return velocities[time < switches[0] ? 0 : time < switches[1] ? 1 : 2];
  }
};

/// A plan that heeds only still things, and where it is flown.
struct WeaveProblem {
  double time;
  State<3> start;
  double yaw;
  const BSpline<3>& plan;
  const LocalTarget& target;
  const Envelope& envelope;
  const Esdf& esdf;
  const OccupancyGrid& grid;
};

/// Flies manoeuvres as a point mass within the limits, and prices them in seconds: the time that they lose,
/// and what they risk.
class ManoeuvreTrial {
 public:
  struct Price {
    double total = 0;
    double movers = 0;  ///< the part that is due to those that are known
  };

  ManoeuvreTrial(const WeaveProblem& problem, double patience);

  Price priceOfPlan() const;
  /// Infinite as soon as it passes `bound`.
  double price(const Manoeuvre& manoeuvre, double bound) const;
  BSpline<3> spline(const Manoeuvre& manoeuvre) const;

  double topSpeed() const { return limits_.velocity; }
  /// The level velocity that gets on quickest from the start.
  Vec<2> onward() const;

 private:
  /// Steers for `wanted(ahead)` within `response` seconds. Calls `visit(step, state, mark)` at each step,
  /// with the nearest point of the way, while that returns true.
  template <class Wanted, class Visit>
  void fly(const Wanted& wanted, double response, const Visit& visit) const;
  template <class Wanted>
  Price priceOf(const Wanted& wanted, double response, double bound) const;
  double rateOfStillThings(const State<3>& state, double ahead) const;
  double timeToGo(const State<3>& state, size_t mark) const;
  size_t markBeyond(size_t mark, double distance) const;

  const WeaveProblem& problem_;
  Hazard hazard_;
  Limits limits_;
  double step_;  ///< s
  int steps_;
  Path way_;  ///< the plan and some of the route beyond it, in equal steps
  double spacing_;
};

}  // namespace raptor
