#pragma once

#include "raptor/plan_env/depth/level_view.h"

namespace raptor {

/// Where the ground was last seen: the lowest level surface in view, unless that is a ledge, past which
/// things run on down.
class Ground {
 public:
  void observe(const LevelView& view);

  /// How far it lies below `eye`; infinite if none was seen near there.
  double dropFrom(const Vec3& eye) const;
  /// The greatest range at which the camera has proved able to measure it.
  double reach() const { return reach_; }

 private:
  void noteLowest(const LevelView& view, int stride);

  Vec3 lowest_ = Vec3::Constant(kInfinity);  ///< like `place_`, but of any surface
  Vec3 place_ = Vec3::Constant(kInfinity);   ///< on the ground, under where it was last seen from
  double reach_ = 0;
};

/// How far above the eye a level surface lies that seems to pass over it; infinite if none shows.
double riseToCeiling(const LevelView& view);

}  // namespace raptor
