#pragma once

#include "raptor/plan_env/depth/blank_regions.h"

namespace raptor {

/// For a camera that looks up or down, in whose image no ground lies under a gap. A blank region may be part
/// of any surface on its rim, so it is clear to just short of the nearest. With no rim it is open air.
ClearDepths judgeBlankRegionsByRim(const DepthCells& cells);

}  // namespace raptor
