#include "raptor/tools/cli/fly_flags.h"

#include "raptor/cloud_io/cloud_file.h"
#include "raptor/common/input_error.h"
#include "raptor/common/text.h"
#include "raptor/tools/cli/config_flags.h"
#include "raptor/uav_simulator/conditions.h"
#include "raptor/uav_simulator/world_file.h"

namespace raptor {

namespace {

void readGoal(const Arguments& arguments, Scenario& scenario) {
  scenario.waypoints.clear();
  for (const auto& numbers : arguments.lists("goal", 3, "x,y,z or x,y,z,yaw", 1)) {
    if (scenario.final_yaw) throw InputError("only the last --goal may have a yaw");
    if (scenario.waypoints.emplace_back(numbers.data()).norm() > kFarthestPlace)
      throw InputError("--goal is beyond 10000 km");
    if (numbers.size() == 4) scenario.final_yaw = numbers[3];
  }
}

void readMission(const Arguments& arguments, Scenario& scenario) {
  for (const char* const flag : {"goal", "take-off", "land"}) {
    if (arguments.has(flag))
      throw InputError(std::string("--mission has its own steps, so leave out --") + flag);
  }
  const std::string path = arguments.text("mission");
  const std::optional<GeoOrigin> origin = originOf(arguments, path);
  const Vec3 home(scenario.start.x(), scenario.start.y(), scenario.world->has_floor ? 0 : scenario.start.z());
  scenario.mission = isQgcPlan(path) ? readQgcPlan(path, origin, home) : MissionPlan::load(path);
  scenario.waypoints.clear();
  for (const MissionStep& step : scenario.mission->steps) {
    if (step.kind == MissionStep::kGo) scenario.waypoints.push_back(step.place);
  }
}

}  // namespace

std::optional<GeoOrigin> originOf(const Arguments& arguments, const std::string& path) {
  if (!arguments.has("origin")) return std::nullopt;
  if (!isQgcPlan(path)) throw InputError("--origin goes with a .plan only");
  const std::vector<double> degrees = arguments.lists("origin", 2, "lat,lon").front();
  return GeoOrigin{degrees[0], degrees[1]};
}

Arguments parseFlyFlags(const Words& words) {
  return {words,
          "raptor fly --world W [flags]\n\nFlies once in the lock-step simulator. Exits with 0 if the goal "
          "was reached, 1 if not.",
          withConfigFlags(
              {{"world", "W",
                "forest, wood, flat, crowd, hidden_row, blind_corner, clutter, or a file: text, .pcd, .ply "
                "or .bt"},
               {"density", "D", "trunks a square metre in the forest (0.2)"},
               {"start", "x,y,z", "where to start, facing the goal"},
               {"goal", "x,y,z[,yaw]...",
                "where to go; give it again for each waypoint. The last may have a final heading"},
               {"mission", "F", "fly a mission file, or QGroundControl's .plan, in place of a goal"},
               {"origin", "lat,lon",
                "for a .plan: where x and y are 0; without it, the plan's home is the start"},
               {"take-off", "HEIGHT",
                "start at rest on the ground, as with --start x,y,0, and rise that far first"},
               {"land", "", "land after the goal"},
               {"max-vel", "V", "speed limit, m/s"},
               {"max-acc", "A", "acceleration limit, m/s^2"},
               {"min-height", "Z", "lowest height, m"},
               {"max-height", "Z", "greatest height, m"},
               {"seed", "N", "of the world, the noise and the planner (1)"},
               {"planner", "P", "A, B, C, D, sle or gto (D)"},
               {"conditions", "NAME NAME...", "of the simulator: " + conditionNames()},
               {"prior-map", "F", "obstacles known beforehand: .pcd, .ply or .bt"},
               {"known-world", "", "take that map from the world itself, to see what not knowing it costs"},
               {"save-map", "F.pcd", "write the long-term memory at the end"},
               {"record", "F", "write a flight log for 'raptor replay'"},
               {"json", "", "print the figures as one line of JSON"},
               {"report", "F.html", "write a report, with F.csv and F.json beside it"}})};
}

Scenario scenarioOf(const Arguments& arguments) {
  const int seed = arguments.whole("seed", 1, 0, std::numeric_limits<int>::max());
  const std::string source = arguments.required("world");
  if (arguments.has("density") && source != "forest")
    throw InputError("--density goes with --world forest only");
  Scenario scenario(loadWorld(source, arguments.number("density", 0.2), seed));
  scenario.seed = scenario.settings.planner.seed = seed;

  for (const std::string& name : arguments.all("conditions")) applyConditions(name, scenario.simulator);
  for (const std::string& file : configFiles(arguments)) scenario.load(file);
  if (arguments.has("planner")) scenario.choosePlanner(arguments.text("planner"));
  for (std::string limit : {"max-vel", "max-acc", "min-height", "max-height"}) {
    if (!arguments.has(limit)) continue;
    const std::string value = arguments.text(limit);
    scenario.set("limits." + limit.replace(3, 1, "_"), value);
  }
  if (arguments.has("take-off")) scenario.set("vehicle.take_off_height", arguments.text("take-off"));
  scenario.lands = arguments.has("land");
  scenario.settings.ros.may_arm |= scenario.lands || arguments.has("take-off") || arguments.has("mission");
  for (const auto& [key, value] : arguments.assignments("set")) scenario.set(key, value);
  scenario.settings.validate();

  if (arguments.has("start")) scenario.start = arguments.points("start").front();
  if (arguments.has("goal")) readGoal(arguments, scenario);
  if (arguments.has("mission")) {
    readMission(arguments, scenario);
  } else if (arguments.has("origin")) {
    throw InputError("--origin goes with --mission only");
  } else if (scenario.waypoints.empty()) {
    throw InputError(source + " has no goal: give --goal x,y,z");
  }
  if (!arguments.has("start") && !scenario.world->start)
    throw InputError(source + " has no start: give --start x,y,z");
  if (arguments.has("start") && !scenario.waypoints.empty())
    scenario.start_yaw = bearing(scenario.waypoints.front() - scenario.start);
  if (arguments.has("take-off") ||
      (scenario.mission && scenario.mission->steps.front().kind == MissionStep::kTakeOff)) {
    if (!arguments.has("start") && scenario.world->has_floor) scenario.start.z() = 0;
    scenario.startOnGround();
  }
  if (scenario.mission) scenario.setMission(*scenario.mission);
  const double body = scenario.settings.vehicle.body_radius;
  if ((scenario.takes_off ? scenario.world->clearanceBesideGround(scenario.start, 0, body)
                          : scenario.world->distance(scenario.start)) < body) {
    throw InputError("at the start, " + toText(scenario.start) + ", the body touches the world");
  }
  if (arguments.has("prior-map")) scenario.prior_map = readCloud(arguments.text("prior-map"));
  if (arguments.has("known-world")) scenario.knowWorld();
  return scenario;
}

}  // namespace raptor
