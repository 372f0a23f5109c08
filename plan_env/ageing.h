#pragma once

#include "raptor/plan_env/occupancy_grid.h"

namespace raptor {

/// Lets what was never established lapse into the unknown: a guess after ten seconds, a lone hit after three,
/// and the trust of the start once the vehicle has left. Free space beside the vehicle is kept, because the
/// sensor could not look at it again from there.
class Ageing {
 public:
  explicit Ageing(const Settings& settings);

  /// Call it with each frame's stamp.
  void advance(double stamp, const Vec3& vehicle, OccupancyGrid& grid);

 private:
  double kept_radius_;
  double aged_until_ = -kInfinity;
};

}  // namespace raptor
