#pragma once

#include "raptor/tools/suites/suites.h"

namespace raptor {

/// A random world, limits, sensor and fault, all from the seed.
Trial soakTrial(const std::string& seed, const std::string& planner);

}  // namespace raptor
