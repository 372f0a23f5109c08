#pragma once

#include "raptor/tools/flight/judge.h"
#include "raptor/tools/flight/lock_step.h"

namespace raptor {

/// Sees the loop after each tick from time 0 on, and may act on its planner.
using FlightWatcher = std::function<void(LockStep&)>;

/// Flies the scenario's sortie from time 0, and judges it against the true world until it ends.
FlightResult fly(LockStep& loop, const FlightWatcher& watch = {});
FlightResult fly(const Scenario& scenario, const FlightWatcher& watch = {});

}  // namespace raptor
