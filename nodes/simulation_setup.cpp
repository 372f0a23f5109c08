#include "raptor/nodes/simulation_setup.h"

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"
#include "raptor/uav_simulator/conditions.h"
#include "raptor/uav_simulator/world_file.h"

namespace raptor {
namespace {

double numberParameter(const std::string& name, double fallback) {
  const std::string text = NodeSetup::parameter(name);
  return text.empty() ? fallback : TextRow{name, {text}}.number(0);
}

}  // namespace

uint64_t seedOfParameters() { return std::llround(numberParameter("seed", 1)); }

World worldOfParameters() {
  const std::string name = NodeSetup::parameter("world");
  const bool is_file = name.find_first_of("/.") != std::string::npos;
  World world = loadWorld(is_file        ? NodeSetup::file("world")
                          : name.empty() ? "forest"
                                         : name,
                          numberParameter("density", 0.2), seedOfParameters());
  if (const std::string start = NodeSetup::parameter("start"); !start.empty()) {
    const TextRow row = parseRow("start", start);
    row.expect(3, "x,y,z");
    world.start = row.point(0);
  }
  if (!world.start) throw InputError(name + " has no start: give start:=x,y,z");
  return world;
}

void readSimulatorParameters(const NodeSetup& setup, SimulatorSettings& settings,
                             const std::vector<SettingField>& table) {
  for (const std::string& name : parseRow("conditions", NodeSetup::parameter("conditions")).words)
    applyConditions(name, settings);
  for (const auto& [key, value] : setup.simulatorSettings()) setField(table, key, value);
  for (const auto& [key, value] : NodeSetup::assignments("sim")) setField(table, key, value);
}

}  // namespace raptor
