// A mission as YAML.
#include <yaml-cpp/yaml.h>

#include "raptor/common/mission_plan.h"
#include "raptor/common/text.h"

namespace raptor {
namespace {

template <int Dim>
std::string listOf(const Vec<Dim>& point) {
  std::string text;
  for (int axis = 0; axis < Dim; ++axis) text += (axis == 0 ? "[" : ", ") + exactText(point[axis]);
  return text + "]";
}

/// A further line of a step or a zone; nothing for a value that is infinite.
std::string option(const std::string& key, double value) {
  return std::isinf(value) ? "" : "    " + key + ": " + exactText(value) + "\n";
}

std::string yamlOf(const MissionStep& step) {
  const LegOptions& leg = step.leg;
  if (step.kind == MissionStep::kTakeOff) return "  - take_off: " + exactText(step.height) + "\n";
  if (step.kind == MissionStep::kLand) return "  - land\n";
  if (step.kind == MissionStep::kHome)
    return leg.max_vel == kInfinity ? "  - home\n" : "  - home:\n" + option("max_vel", leg.max_vel);
  return "  - go: " + listOf(step.place) + "\n" + option("heading", leg.heading.value_or(kInfinity)) +
         (leg.look_at ? "    look_at: " + listOf(*leg.look_at) + "\n" : "") + option("max_vel", leg.max_vel) +
         option("within", leg.within) + option("tolerance", leg.tolerance.value_or(kInfinity)) +
         (step.wait > 0 ? option("wait", step.wait) : "") +
         (step.leg.skip_if_blocked ? "    if_blocked: skip\n" : "");
}

std::string yamlOf(const Zone& zone) {
  std::string corners;
  for (const Vec<2>& corner : zone.polygon) corners += (corners.empty() ? "" : ", ") + listOf(corner);
  const std::string rule = zone.kind == Zone::kKeepOut  ? "keep_out"
                           : zone.kind == Zone::kKeepIn ? "keep_in"
                                                        : "clear";
  return "  - polygon: [" + corners + "]\n" + option("min_height", zone.min_height) +
         option("max_height", zone.max_height) +
         (zone.kind == Zone::kSlow ? option("max_vel", zone.max_vel) : "    " + rule + ": true\n");
}

}  // namespace

std::string toYaml(const std::vector<Zone>& zones) {
  std::string text = zones.empty() ? "zones: []\n" : "zones:\n";
  for (const Zone& zone : zones) text += yamlOf(zone);
  return text;
}

std::string toYaml(const MissionPlan& plan) {
  std::string text =
      plan.frame.empty() ? "steps:\n" : "frame: " + YAML::Dump(YAML::Node(plan.frame)) + "\nsteps:\n";
  for (const MissionStep& step : plan.steps) text += yamlOf(step);
  return plan.zones.empty() ? text : text + toYaml(plan.zones);
}

}  // namespace raptor
