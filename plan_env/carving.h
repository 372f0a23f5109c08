#pragma once

#include "raptor/plan_env/blank_regions.h"

namespace raptor {

/// Frees voxels by projecting them into the image, not by casting rays: one gets a miss if all of its
/// footprint is clear to behind it. If part of that footprint is only guessed to be, so is the voxel.
class Carver {
 public:
  void carve(const Clearance& clearance, const SensorSettings& settings, OccupancyGrid& grid);

 private:
  void buildFootprints(const Clearance& clearance);

  /// Layer r holds, for each cell, the least clear depth within r cells of it; 0 where that leaves the image.
  std::vector<uint16_t> footprints_;
};

}  // namespace raptor
