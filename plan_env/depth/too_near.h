// A surface nearer than the minimum range gives no reading, just as the sky does.
#pragma once

#include "raptor/plan_env/depth/blank_regions.h"

namespace raptor {

/// Marks as DepthFrame::kTooNear the blank cells that such a surface explains: those beside a reading at the
/// minimum range, and all while the map shows one in view. Sky over open ground stays sky. Returns whether
/// much of the view is too near.
bool markTooNear(const DepthCells& cells, double min_range, const OccupancyGrid& grid,
                 ClearDepths& clearance);

/// What was guessed or trusted to be free in the direction of those cells, out to `range`, becomes unknown.
void withdrawAssumptions(const ClearDepths& clearance, double range, OccupancyGrid& grid);

}  // namespace raptor
