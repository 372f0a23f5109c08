#pragma once

#include "raptor/common/random.h"
#include "raptor/common/sensors.h"
#include "raptor/plan_env/occupancy_grid.h"

namespace raptor {

/// Fuses a lidar's sweeps: a hit where each ray ends, and a miss in the voxels that it crosses, at most one
/// of either a sweep. Directions from which nothing came back in several sweeps are guessed to be open air.
class CloudFusion {
 public:
  explicit CloudFusion(const Settings& settings)
      : sensor_(settings.sensor), lidar_(settings.lidar), body_radius_(settings.vehicle.body_radius) {}

  /// `body` is the vehicle's pose. Returns the voxels that became occupied.
  std::vector<Voxel> fuse(const CloudFrame& frame, const Pose& body, OccupancyGrid& grid);

 private:
  void carveOpenAir(const std::vector<Vec3>& rays, const Pose& sensor, OccupancyGrid& grid);

  SensorSettings sensor_;
  LidarSettings lidar_;
  double body_radius_;
  Random random_{1};
  std::vector<int> blank_sweeps_;  ///< in a row, for each bin of directions
  std::vector<bool> updated_;      ///< in this sweep, for each voxel of the grid
};

}  // namespace raptor
