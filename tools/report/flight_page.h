// The page that shows one flight, simulated or real. flight.js draws it.
#pragma once

#include "raptor/tools/report/flight_recording.h"
#include "raptor/tools/report/report_files.h"

namespace raptor {

Json jsonOf(const Vec3& point);
Json jsonOf(const Path& path);
Json jsonOf(const Episodes& episodes);

/// Writes the page at `path`, with the trace as CSV and the `summary` as JSON beside it. The summary gains
/// the troubles. `world` has a name, and lists of solids, poles, points and waypoints.
void writeFlightPage(const std::string& path, Json summary, const Json& world,
                     const FlightRecording& recording);

}  // namespace raptor
