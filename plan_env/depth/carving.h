#pragma once

#include "raptor/plan_env/depth/min_depth_layers.h"

namespace raptor {

/// Frees voxels by projecting them into the image, not by casting rays: one gets a miss if all of its
/// footprint is clear to behind it. If part of that footprint is only guessed to be, so is the voxel.
class Carver {
 public:
  void carve(const ClearDepths& clearance, const SensorSettings& settings, OccupancyGrid& grid);

 private:
  MinDepthLayers min_depths_;
  Vec3 last_eye_ = Vec3::Zero();
  size_t frames_ = 0;
};

}  // namespace raptor
