#pragma once

#include "raptor/common/sensors.h"
#include "raptor/plan_env/lidar/range_image.h"
#include "raptor/plan_env/tracking/mover_tracker.h"

namespace raptor {

/// Fuses a lidar's sweeps: a hit where each ray ends, and a miss in the voxels that it crosses, at most one
/// of either a sweep. Far out, the rays leave voxels between them; those are guessed to be free, as are the
/// directions from which nothing came back in several sweeps.
class CloudFusion {
 public:
  explicit CloudFusion(const Settings& settings)
      : sensor_(settings.sensor), lidar_(settings.lidar), body_radius_(settings.vehicle.body_radius) {}

  /// `body` is the vehicle's pose. Returns the voxels that became occupied.
  std::vector<Voxel> fuse(const CloudFrame& frame, const Pose& body, MoverTracker& movers,
                          OccupancyGrid& grid);

  void setEmptyRange(double range) { sensor_.empty_range = range; }

 private:
  std::vector<Eigen::Vector3f> raysOf(const CloudFrame& frame, const Pose& body) const;
  std::vector<Voxel> enterHits(const Scan& sweep, const MoverTracker& movers, OccupancyGrid& grid);
  void enterMisses(const Scan& sweep, OccupancyGrid& grid);

  SensorSettings sensor_;
  LidarSettings lidar_;
  double body_radius_;
  std::vector<RangeImage> earlier_;  ///< the last sweeps
  std::vector<bool> updated_;        ///< in this sweep, for each voxel of the grid
};

}  // namespace raptor
