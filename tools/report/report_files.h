// What the reports of a flight and of a suite have in common.
#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "raptor/tools/flight/flight.h"

namespace raptor {

/// Ubuntu 20.04 has no ordered_json, so objects get their order as they are written.
using Json = nlohmann::json;

/// An object's keys: those that name a flight, then its figures, then any others by the alphabet.
std::vector<std::string> keysInOrder(const Json& object);

inline double toPlaces(double value, int places) {
  return std::round(value * std::pow(10, places)) / std::pow(10, places);
}

/// To three decimals, as all figures are printed.
Json rounded(double value);

/// One line, in which bytes that are not UTF-8 are replaced.
std::string toText(const Json& json);

/// The outcome, the score, and the planner's own word on the goal.
Json figuresOf(const FlightResult& result);

/// The value below which `share` of `values` lie; 0 if there are none.
double quantile(std::vector<double> values, double share);

/// Flat objects as CSV. Text that a spreadsheet would run as a formula gets a leading
/// quote.
std::string toCsv(const Json& rows, const std::vector<std::string>& columns);

/// A page that needs no other file: `script` draws `data`, which it can only ever read as text and numbers.
std::string toPage(const Json& data, const std::string& script);

/// Writes the page at `path`, and the other two beside it.
void writeReport(const std::string& path, const std::string& page, const std::string& csv, const Json& json);

/// The contents of report/, which the build compiles in.
namespace assets {
extern const char* const page_html;
extern const char* const flight_js;
extern const char* const flight_map_js;
extern const char* const flight_plots_js;
extern const char* const suite_js;
}  // namespace assets

}  // namespace raptor
