#pragma once

#include "raptor/plan_env/depth/subvoxel_carving.h"

namespace raptor {

/// Frees voxels by projecting them into the image, not by casting rays: one gets a miss if all of its
/// footprint is clear to behind it. If part of that footprint is only guessed to be, so is the voxel.
class Carver {
 public:
  void carve(const ClearDepths& clearance, const SensorSettings& settings, OccupancyGrid& grid);
  /// With the same frame, once its hits are in the grid too.
  void carveColumns(const CellView& view, const SensorSettings& settings, OccupancyGrid& grid) const {
    carveSubvoxels(view, min_depths_, settings, slope_, frames_, grid);
  }

 private:
  MinDepthLayers min_depths_;
  Vec3 last_eye_ = Vec3::Zero();
  double slope_ = 0;  ///< of the way since the frame before
  size_t frames_ = 0;
};

}  // namespace raptor
