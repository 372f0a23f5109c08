// Worlds made from a seed.
#pragma once

#include <cstdint>

#include "raptor/uav_simulator/world.h"

namespace raptor {

/// A 40 m crossing of 36 x 20 m of trunks, 0.5 to 0.7 m thick, at `density` a square metre. Draws again until
/// a way with 0.4 m of clearance leads through them, and throws InputError if none does.
World randomForest(double density, uint64_t seed);

/// The same crossing with few trunks, and 24 people who walk, turn, stop and start.
World randomCrowd(uint64_t seed);

/// The paper's first scene: a wall across the way, with boxes hidden behind its edges. Seed 0 is the plain
/// layout; others move the start and the hidden boxes by up to 0.2 m.
World hiddenRow(uint64_t seed);

/// Its second: a box just behind a corner, likewise.
World blindCorner(uint64_t seed);

/// A 16 m crossing of trunks, thin poles, walls and beams, placed at random.
World randomClutter(uint64_t seed);

}  // namespace raptor
