// Cost terms on where a trajectory goes.
#pragma once

#include "raptor/bspline_opt/cost.h"
#include "raptor/path_searching/free_space.h"
#include "raptor/path_searching/unknown_space_prior.h"

namespace raptor {

/// f_c, taken on the curve twice a span and not at control points, between which a thin pole could hide.
/// It is steep inside `safe` and gentle inside `comfortable`. The height limits are walls too.
struct CollisionCost {
  const Esdf& esdf;
  double safe;
  double safe_weight;
  double comfortable;
  double comfort_weight;
  HeightBand heights;

  void add(const BSpline<3>& spline, Cost<3>& cost) const;
};

/// Climbing and sinking take the vehicle towards what its sensor cannot see, so any but the route's own costs
/// a little. That also keeps a climb from being put off.
struct ClimbCost {
  double weight;
  double slope = 0;  ///< of the route

  void add(const BSpline<3>& spline, Cost<3>& cost) const;
};

/// The time that the unknown space on the way is likely to cost.
struct UnknownCost {
  const UnknownSpacePrior& unknown_prior;
  double speed;

  void add(const BSpline<3>& spline, Cost<3>& cost) const;
};

/// Where a local trajectory ends.
struct LocalTarget {
  Vec3 position = Vec3::Zero();
  Vec3 velocity = Vec3::Zero();  ///< the best one to have there; zero to stop exactly there
  double beyond = 0;             ///< m that the route runs straight on; the further, the freer the end

  bool stops() const { return velocity.isZero(); }
};

/// The time that the rest of the route will take, as far as the trajectory's end state decides it. With the
/// trajectory's own duration, that makes costs comparable as times to the goal.
struct TimeToGoCost {
  LocalTarget target;
  double acceleration;

  void add(const BSpline<3>& spline, Cost<3>& cost) const;
};

}  // namespace raptor
