// Trajectories between the planner and the server.
#pragma once

#include <raptor/FlightPlan.h>

#include <optional>

#include "raptor/trajectory/trajectory.h"

namespace raptor {

FlightPlan toMessage(const Trajectory& trajectory);

/// Nothing if the message is empty or malformed.
std::optional<Trajectory> fromMessage(const FlightPlan& message);

}  // namespace raptor
