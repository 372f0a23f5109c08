#pragma once

#include "raptor/common/random.h"
#include "raptor/common/sensors.h"
#include "raptor/plan_env/occupancy_grid.h"

namespace raptor {

/// Fuses a lidar's sweeps: a hit where each ray ends, and a miss in the voxels that it crosses, at most one
/// of either a sweep. Directions in the lidar's view from which nothing at all came back count as open air.
class CloudFusion {
 public:
  explicit CloudFusion(const Settings& settings) : sensor_(settings.sensor), lidar_(settings.lidar) {}

  /// `body` is the vehicle's pose. Returns the voxels that became occupied.
  std::vector<Voxel> fuse(const CloudFrame& frame, const Pose& body, OccupancyGrid& grid);

 private:
  void carveOpenAir(const std::vector<Vec3>& rays, const Pose& sensor, OccupancyGrid& grid);

  SensorSettings sensor_;
  LidarSettings lidar_;
  Random random_{1};
  std::vector<bool> updated_;  ///< in this sweep, for each voxel of the grid
};

}  // namespace raptor
