// The flags of `raptor fly`. A benchmark states its flights in them too, so that each can be repeated by
// hand.
#pragma once

#include "raptor/tools/cli/arguments.h"
#include "raptor/tools/cli/qgc_plan.h"
#include "raptor/tools/flight/scenario.h"

namespace raptor {

Arguments parseFlyFlags(const Words& words);

/// Throws InputError if the flags do not make a flight.
Scenario scenarioOf(const Arguments& arguments);

/// Of --origin, for the mission at `path`. Throws InputError.
std::optional<GeoOrigin> originOf(const Arguments& arguments, const std::string& path);

}  // namespace raptor
