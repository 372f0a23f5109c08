#pragma once

#include "raptor/plan_env/depth/blank_regions.h"

namespace raptor {

/// No reading never erases a confirmed surface: it may only have lost its texture. But a thing that the
/// camera sees round and under, so that all that is left of it hangs in open air with nothing to hold it up,
/// has been taken away. This withdraws the confirmation of such things, after which they fade like any lone
/// hit. `surfaces` holds the places in the grid of the voxels to consider, and `turn` says which share of
/// them.
void doubtStaleObstacles(const ClearDepths& clearance, const std::vector<uint32_t>& surfaces, size_t turn,
                         double range, OccupancyGrid& grid);

}  // namespace raptor
