#pragma once

#include "raptor/plan_env/depth/blank_regions.h"

namespace raptor {

/// Whether the image shows something near that is under about 0.1 m thick, such as a twig or a wire. A camera
/// misses those from afar, so where there is one, the space that it has seen through may hold others.
bool showsThinThings(const ClearDepths& clearance);

}  // namespace raptor
