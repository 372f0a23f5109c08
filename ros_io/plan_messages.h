// What passes between the planner and the server.
#pragma once

#include <raptor/FlightPlan.h>
#include <raptor/ServerReport.h>

#include <optional>

#include "raptor/plan_manage/server/arbiter.h"

namespace raptor {

FlightPlan toMessage(const Trajectory& trajectory);

/// Nothing if the message is empty or malformed.
std::optional<Trajectory> fromMessage(const FlightPlan& message);

ServerReport toMessage(const ArbiterReport& report);
ArbiterReport fromMessage(const ServerReport& message);

}  // namespace raptor
