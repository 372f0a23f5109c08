// What passes between the planner and the server.
#pragma once

#include <raptor/CommandReport.h>
#include <raptor/FlightPlan.h>
#include <raptor/ServerReport.h>
#include <raptor/ServerRequest.h>

#include <optional>

#include "raptor/plan_manage/server/server_news.h"

namespace raptor {

FlightPlan toMessage(const Trajectory& trajectory);

/// Nothing if the message is empty or malformed.
std::optional<Trajectory> fromMessage(const FlightPlan& message);

ServerReport toMessage(const ServerNews& report);
ServerNews fromMessage(const ServerReport& message);

ServerRequest toMessage(const GroundRequest& request);
GroundRequest fromMessage(const ServerRequest& message);

CommandReport toMessage(const Command& command);
Command fromMessage(const CommandReport& message);

}  // namespace raptor
