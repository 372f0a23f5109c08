#pragma once

#include "raptor/plan_env/depth/depth_cells.h"
#include "raptor/plan_env/map/occupancy_grid.h"

namespace raptor {

struct Hit {
  int index;      ///< of the voxel in the grid's window
  LogOdds value;  ///< that it has after the hit
};

/// The voxels in which the cells' readings lie. One may be listed more than once.
std::vector<Hit> findHits(const DepthCells& cells, const SensorSettings& settings, const OccupancyGrid& grid);

}  // namespace raptor
