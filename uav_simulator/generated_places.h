// Worlds made from a seed that are harder on a real camera than trunks are.
#pragma once

#include <cstdint>

#include "raptor/uav_simulator/world.h"

namespace raptor {

/// A 40 m crossing of leaning stems, branches of 1.5 to 4 cm radius, and bushes.
World randomWood(uint64_t seed);

/// A flat of four furnished rooms under a ceiling, in a row, with a 0.9 m door from each to the next.
World randomFlat(uint64_t seed);

}  // namespace raptor
