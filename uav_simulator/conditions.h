// Named sets of the simulator's settings, for `--conditions`.
#pragma once

#include <string>

#include "raptor/uav_simulator/simulator.h"

namespace raptor {

/// The names, parted by commas.
std::string conditionNames();

/// Throws InputError for a name that is not one of them.
void applyConditions(const std::string& name, SimulatorSettings& settings);

}  // namespace raptor
