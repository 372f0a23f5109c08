#include "raptor/common/settings.h"

#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <numeric>

#include "raptor/common/fence.h"
#include "raptor/common/input_error.h"
#include "raptor/common/rig_settings.h"
#include "raptor/common/setting_table.h"
#include "raptor/common/text.h"

namespace raptor {
namespace {

constexpr double kMaxVoxels = 2e8;

size_t editDistance(const std::string& a, const std::string& b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j <= b.size(); ++j) {
      const size_t swapped = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({swapped, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

std::string nearestKey(const std::vector<SettingField>& table, const std::string& key) {
  const auto distance = [&](const SettingField& field) {
    return std::min(editDistance(key, field.key),
                    editDistance(key, field.key.substr(field.key.find('.') + 1)));
  };
  return std::min_element(table.begin(), table.end(),
                          [&](const auto& a, const auto& b) { return distance(a) < distance(b); })
      ->key;
}

bool isName(const std::string& text) {
  const auto fits = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '/'; };
  return !text.empty() && std::all_of(text.begin(), text.end(), fits) && (text[0] == '/' || text[0] > '9');
}

bool fitsForm(const std::string& text, const std::string& form) {
  if (form == "file") return !text.empty();
  if (form == "polygon") return Fence::parse(text).has_value();
  if (form == "names") {
    const std::vector<std::string> names = parseRow("", text).words;
    return !names.empty() && std::all_of(names.begin(), names.end(), isName) &&
           text.find_first_of(" \t#") == std::string::npos;
  }
  return isName(text) && (form.empty() || ("|" + form + "|").find("|" + text + "|") != std::string::npos);
}

}  // namespace

void SettingField::parse(const std::string& text) const {
  const auto require = [&](bool fine) {
    if (!fine) throw InputError(key + " is " + quote(text) + "; allowed: " + allowed());
  };
  if (auto* const* flag = std::get_if<bool*>(&value)) {
    require(YAML::convert<bool>::decode(YAML::Node(text), **flag));
  } else if (auto* const* choice = std::get_if<std::string*>(&value)) {
    require(fitsForm(text, unit));
    **choice = text;
  } else {
    const auto number = parseNumber(text);
    require(number && *number >= low && *number <= high);
    if (auto* const* count = std::get_if<int*>(&value)) {
      require(*number == std::floor(*number));
      **count = static_cast<int>(*number);
    } else {
      *std::get<double*>(value) = *number;
    }
  }
}

std::string SettingField::text() const {
  if (auto* const* flag = std::get_if<bool*>(&value)) return **flag ? "true" : "false";
  if (auto* const* choice = std::get_if<std::string*>(&value)) return **choice;
  if (auto* const* count = std::get_if<int*>(&value)) return std::to_string(**count);
  return exactText(*std::get<double*>(value));
}

std::string SettingField::allowed() const {
  if (std::holds_alternative<bool*>(value)) return "true, false";
  if (std::holds_alternative<std::string*>(value)) {
    if (unit == "file") return std::string("a file, or ") + kNoFile;
    if (unit == "polygon") return "x,y/x,y/x,y...: 3 to 200 corners whose edges do not cross, or none";
    if (unit == "names") return "names parted by commas, or none";
    std::string choices = unit.empty() ? "a ROS name" : "";
    for (const char c : unit) choices += c == '|' ? ", " : std::string(1, c);
    return choices;
  }
  return (std::holds_alternative<int*>(value) ? "whole, " : "") + exactText(low) + " to " + exactText(high) +
         (unit.empty() ? "" : " " + unit);
}

void Settings::set(const std::string& key, const std::string& value) {
  setField(settingTable(*this), key, value);
}

void setField(const std::vector<SettingField>& table, const std::string& key, const std::string& value) {
  for (const SettingField& field : table) {
    if (field.key == key) return field.parse(value);
  }
  throw InputError("unknown setting " + quote(key) + " (given " + quote(value) + "); did you mean " +
                   nearestKey(table, key.substr(0, 100)) + "? 'raptor settings' lists them all");
}

void Settings::validate() const {
  Settings copy = *this;
  for (const SettingField& field : settingTable(copy)) field.parse(field.text());

  const auto require = [](bool fine, const std::string& key, double value, const std::string& allowed) {
    if (!fine) throw InputError(key + " is " + toText(value) + "; allowed: " + allowed);
  };
  require(limits.max_height >= limits.min_height + 0.2 && limits.max_height > -kInfinity &&
              limits.min_height < kInfinity,
          "limits.max_height", limits.max_height,
          "at least 0.2 m above limits.min_height, which is " + toText(limits.min_height));
  require(limits.max_jerk == 0 || limits.max_jerk >= limits.max_acc, "limits.max_jerk", limits.max_jerk,
          "0, or at least limits.max_acc a second, which is " + toText(limits.max_acc));
  for (const auto& [key, value] :
       {std::pair("lag", vehicle.lag), {"drag", vehicle.drag}, {"yaw_lag", vehicle.yaw_lag}})
    require(value >= 0 || value == kAsController, std::string("vehicle.") + key, value, "-1, or 0 or more");
  for (const auto& [key, value] :
       {std::pair("gain", vehicle.gain), {"stiffness", vehicle.stiffness}, {"damping", vehicle.damping}})
    require(value >= 0.5 || value == kAsController, std::string("vehicle.") + key, value,
            "-1, or 0.5 or more");
  require(vehicle.goal_tolerance >= 0.05 || vehicle.goal_tolerance == kAsController, "vehicle.goal_tolerance",
          vehicle.goal_tolerance, "-1, or 0.05 m or more");
  for (const auto& [key, value] : {std::pair("max_vel", autopilot.max_vel),
                                   {"max_climb", autopilot.max_climb},
                                   {"max_sink", autopilot.max_sink},
                                   {"max_tilt", autopilot.max_tilt},
                                   {"max_jerk", autopilot.max_jerk},
                                   {"max_yaw_rate", autopilot.max_yaw_rate},
                                   {"timeout", autopilot.timeout}})
    require(value >= 0.1 || value == kAsController, std::string("autopilot.") + key, value,
            "-1, or 0.1 or more");
  const double reach = map.width / 2 - 2;  // the grid slides in steps, and plans need room at their end
  const std::string in_map = "at most " + toText(reach) + " m, unless map.width is raised";
  require(planner.horizon <= reach, "planner.horizon", planner.horizon, in_map);
  for (int i = 0; i < kSensorCount; ++i) {
    if (!isEnabled(*this, i)) continue;
    const SensorSettings own = sensorSettings(*this, i);
    const auto key = [group = groupOf(i)](const char* name) { return group + "." + name; };
    for (const auto& [name, value] :
         {std::pair("min_range", own.min_range), {"empty_range", own.empty_range}})
      require(value >= 0, key(name), value, "-1, or 0 or more");
    require(own.max_range >= own.min_range + 0.5, key("max_range"), own.max_range,
            "at least 0.5 m more than " + key("min_range"));
    require(own.max_range <= reach, key("max_range"), own.max_range, in_map);
    require(
        (own.fx > 0) == (std::min({own.fy, own.cx, own.cy}) > 0), key("fx"), own.fx,
        "above 0 together with " + key("fy") + ", " + key("cx") + " and " + key("cy") + ", or not at all");
    require(own.timeout >= 2 * map.period, key("timeout"), own.timeout, "at least twice map.period");
  }
  const double finest = std::cbrt(square(map.width) * map.height / kMaxVoxels);
  require(map.resolution >= finest, "map.resolution", map.resolution,
          "at least " + toText(finest) + " m for this map.width and map.height, to stay within 200 MB");
}

}  // namespace raptor
