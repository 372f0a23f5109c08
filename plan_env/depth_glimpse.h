#pragma once

#include "raptor/plan_env/blank_regions.h"
#include "raptor/plan_env/mover_tracker.h"

namespace raptor {

/// What finding movers needs of a depth image. `clearance` is that of the same cells.
Glimpse glimpseOf(double stamp, const ClearDepths& clearance, const SensorSettings& settings);

}  // namespace raptor
