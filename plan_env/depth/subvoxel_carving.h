#pragma once

#include "raptor/plan_env/depth/min_depth_layers.h"

namespace raptor {

/// Carves the columns of the near voxels that are not free but lie beside free space: the surfaces, and the
/// edges of their shadows. At a surface the newest look decides, so that errors do not add up and eat into
/// it. Call it once the grid has the frame's hits and misses. `slope` is the rise over run of the vehicle's
/// way, and `frame` counts the frames.
void carveSubvoxels(const CellView& view, const MinDepthLayers& layers, const SensorSettings& settings,
                    double slope, size_t frame, OccupancyGrid& grid);

}  // namespace raptor
