#pragma once

#include <cstdint>

#include "raptor/uav_simulator/world.h"

namespace raptor {

/// A generated world by name (forest, wood, flat, crowd, hidden_row, blind_corner, clutter), a PCD or PLY
/// file, or a text file as docs/formats.md describes. Throws InputError.
World loadWorld(const std::string& source, double density, uint64_t seed);

}  // namespace raptor
