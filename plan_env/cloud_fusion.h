#pragma once

#include "raptor/common/sensors.h"
#include "raptor/plan_env/occupancy_grid.h"

namespace raptor {

/// Fuses a lidar's sweep: a hit where each ray ends, and a miss in the voxels that it crosses, at most one of
/// either a sweep. `body` is the vehicle's pose. Returns the voxels that became occupied.
std::vector<Voxel> fuseCloud(const CloudFrame& frame, const Pose& body, const SensorSettings& settings,
                             OccupancyGrid& grid);

}  // namespace raptor
