#pragma once

#include "raptor/tools/flight/flight.h"
#include "raptor/tools/report/flight_recording.h"

namespace raptor {

/// Writes the page at `path`, with the trace as CSV and the figures as JSON beside it.
void writeFlightReport(const std::string& path, const std::string& command, const Scenario& scenario,
                       const FlightResult& result, const FlightRecording& recording);

/// How it ended, in a few lines.
std::string summaryOf(const FlightResult& result);

}  // namespace raptor
