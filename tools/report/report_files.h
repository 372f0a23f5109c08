// What the reports of a flight and of a suite have in common.
#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "raptor/tools/flight/flight.h"

namespace raptor {

using Json = nlohmann::ordered_json;

/// To three decimals, as all figures are printed.
Json rounded(double value);

/// One line, in which bytes that are not UTF-8 are replaced.
std::string toText(const Json& json);

/// The outcome, the score, and the planner's own word on the goal.
Json figuresOf(const FlightResult& result);

/// The value below which `share` of `values` lie; 0 if there are none.
double quantile(std::vector<double> values, double share);

/// Flat objects with the same keys as CSV. Text that a spreadsheet would run as a formula gets a leading
/// quote.
std::string toCsv(const Json& rows);

/// A page that needs no other file: `script` draws `data`, which it can only ever read as text and numbers.
std::string toPage(const Json& data, const char* script);

/// Writes the page at `path`, and the other two beside it.
void writeReport(const std::string& path, const std::string& page, const std::string& csv, const Json& json);

/// The contents of report/, which the build compiles in.
namespace assets {
extern const char* const page_html;
extern const char* const flight_js;
extern const char* const suite_js;
}  // namespace assets

}  // namespace raptor
