// The parameters that sim.launch and sitl.launch share. Each throws InputError.
#pragma once

#include "raptor/nodes/node_setup.h"
#include "raptor/uav_simulator/simulator.h"

namespace raptor {

uint64_t seedOfParameters();

/// It has a start.
World worldOfParameters();

/// Applies the conditions, and then the `sim.` keys of the config files and of `~sim`, to the `table` that
/// points into `settings`.
void readSimulatorParameters(const NodeSetup& setup, SimulatorSettings& settings,
                             const std::vector<SettingField>& table);

}  // namespace raptor
