#pragma once

#include "raptor/plan_env/depth/blank_regions.h"
#include "raptor/plan_env/tracking/mover_tracker.h"

namespace raptor {

/// What finding movers needs of a depth image. `clearance` is that of the same cells.
Scan scanOf(const DepthFrame& frame, const ClearDepths& clearance, const SensorSettings& settings);

}  // namespace raptor
