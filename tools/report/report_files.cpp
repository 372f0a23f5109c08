#include "raptor/tools/report/report_files.h"

#include <filesystem>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"

namespace raptor {
namespace {

std::string csvField(const Json& value) {
  if (value.is_null()) return "";
  if (!value.is_string()) return toText(value);
  const auto& text = value.get_ref<const std::string&>();
  std::string field = text.find_first_of("=+-@\t\r") == 0 ? "\"'" : "\"";
  for (const char letter : text) field.append(letter == '"' ? 2 : 1, letter);
  return field + '"';
}

}  // namespace

Json rounded(double value) {
  const double near = toPlaces(value, 3);
  return near == std::floor(near) && std::abs(near) < 1e15 ? Json(static_cast<int64_t>(near)) : Json(near);
}

std::vector<std::string> keysInOrder(const Json& object) {
  static const std::vector<std::string> order = [] {
    std::vector<std::string> keys{"format",       "trial",      "mode",           "scene",   "world",
                                  "sensor",       "conditions", "density",        "max_vel", "max_acc",
                                  "lead",         "map",        "fault",          "planner", "reached",
                                  "95% interval", "collisions", "promise broken", "time s",  "90% s",
                                  "distance m",   "outcome"};
    for (const auto& figure : Score().figures()) {
      keys.push_back(figure.first);
      if (figure.first == "energy") keys.insert(keys.end(), {"mean brakes", "sighting m"});
    }
    keys.insert(keys.end(),
                {"replan ms", "99% ms", "paper", "result", "detail", "promise_broken", "command"});
    return keys;
  }();
  std::vector<std::string> keys;
  for (const auto& item : object.items()) keys.push_back(item.key());
  const auto rank = [](const std::string& key) { return std::find(order.begin(), order.end(), key); };
  std::stable_sort(keys.begin(), keys.end(), [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
  return keys;
}

std::string toText(const Json& json) {
  if (!json.is_structured()) return json.dump(-1, ' ', false, Json::error_handler_t::replace);
  std::string parts;
  if (json.is_array()) {
    for (const Json& item : json) parts += "," + toText(item);
  } else {
    for (const std::string& key : keysInOrder(json))
      parts += "," + toText(Json(key)) + ":" + toText(json[key]);
  }
  parts.erase(0, 1);
  return json.is_array() ? "[" + parts + "]" : "{" + parts + "}";
}

Json figuresOf(const FlightResult& result) {
  Json figures{{"outcome", result.score.outcome}};
  for (const auto& [name, value] : result.score.figures()) figures[name] = rounded(value);
  figures["result"] = nameOf(result.goal.result);
  figures["detail"] = result.detail();
  figures["promise_broken"] = result.broken;
  return figures;
}

double quantile(std::vector<double> values, double share) {
  if (values.empty()) return 0;
  std::sort(values.begin(), values.end());
  const double place = share * static_cast<double>(values.size() - 1);
  const auto below = static_cast<size_t>(place);
  const double above = values[std::min(below + 1, values.size() - 1)];
  return values[below] + (above - values[below]) * (place - static_cast<double>(below));
}

std::string toCsv(const Json& rows, const std::vector<std::string>& columns) {
  std::string csv;
  const auto addLine = [&](const auto& field_of) {
    for (const std::string& column : columns) csv += field_of(column) + ',';
    csv.back() = '\n';
  };
  if (!rows.empty()) addLine([](const std::string& key) { return key; });
  for (const Json& row : rows)
    addLine([&](const std::string& key) { return csvField(row.value(key, Json())); });
  return csv;
}

std::string toPage(const Json& data, const std::string& script) {
  std::string page = std::string(assets::page_html) + "<script>\nconst data = ";
  for (const char letter : toText(data)) page += letter == '<' ? "\\u003c" : std::string(1, letter);
  return page + ";\n" + script + "</script>\n";
}

void writeReport(const std::string& path, const std::string& page, const std::string& csv, const Json& json) {
  writeFile(path, page);
  writeFile(std::filesystem::path(path).replace_extension(".csv").string(), csv);
  writeFile(std::filesystem::path(path).replace_extension(".json").string(), toText(json) + "\n");
}

}  // namespace raptor
