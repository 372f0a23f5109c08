#pragma once

#include "raptor/plan_env/depth_cells.h"
#include "raptor/plan_env/occupancy_grid.h"

namespace raptor {

/// Fuses depth images by projecting voxels, not by casting rays. A voxel gets a miss if the nearest reading
/// in all of its footprint lies behind it, and a hit, which overrides the miss, if a reading lies inside it.
class DepthFusion {
 public:
  explicit DepthFusion(SensorSettings settings) : settings_(std::move(settings)) {}

  /// `pose` takes the optical frame to the world. Returns the voxels that became occupied.
  std::vector<Voxel> fuse(const DepthFrame& frame, const Pose& pose, OccupancyGrid& grid);

 private:
  struct Hit {
    LogOdds* voxel;
    LogOdds value;
  };

  void findHits(const Pose& pose, OccupancyGrid& grid);
  double lowestClear(const Pose& pose) const;
  void buildFootprints();
  bool viewIsBlocked(const Pose& pose, const OccupancyGrid& grid) const;
  void carve(const Pose& pose, double open_air_range, OccupancyGrid& grid) const;

  SensorSettings settings_;
  DepthCells cells_;
  std::vector<int> ends_;
  std::vector<Hit> hits_;
  /// Layer r holds, for each cell, the least clear depth within r cells of it; 0 where that leaves the image.
  std::vector<uint16_t> footprints_;
};

}  // namespace raptor
