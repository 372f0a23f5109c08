#include <iostream>
#include <utility>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"
#include "raptor/ros_io/mission_client.h"
#include "raptor/tools/cli/commands.h"
#include "raptor/tools/cli/fly_flags.h"

namespace raptor {

#ifndef RAPTOR_HAS_ROS
constexpr const char* kNoPlanner = "this raptor was built without ROS, so it cannot reach a planner";
AutopilotHome askForHome(const std::string& /*mavros_namespace*/) { throw InputError(kNoPlanner); }
void sendZones(const std::string& /*yaml*/, const std::string& /*name*/) { throw InputError(kNoPlanner); }
MissionProgress flyMission(const std::string& /*yaml*/, const std::string& /*name*/,
                           const std::function<void(const MissionProgress&, const std::string&)>& /*watch*/) {
  throw InputError(kNoPlanner);
}
#endif

namespace {

/// Prints each step as it begins and as it ends, and each pause or wait for an input.
class ProgressPrinter {
 public:
  void print(const MissionProgress& progress, const std::string& reason) {
    for (; ended_ < progress.steps.size(); ++ended_) {
      const GoalResult result = progress.steps[ended_].result;
      if (result == GoalResult::kNone) break;
      say(describeStep(progress, ended_), step_);
      if (result == GoalResult::kUnderWay) break;
    }
    if (!reason.empty()) say("  " + reason, reason_);
  }

 private:
  static void say(const std::string& line, std::string& last) {
    if (std::exchange(last, line) != line) std::cout << line << std::endl;
  }

  size_t ended_ = 0;
  std::string step_;
  std::string reason_;
};

/// The file's text; or for a .plan, the same mission as YAML.
std::string missionText(const Arguments& arguments) {
  const std::string path = arguments.required("FILE");
  std::optional<GeoOrigin> origin = originOf(arguments, path);
  if (!isQgcPlan(path)) {
    std::string text = readText(path);
    MissionPlan::parse(text, path);
    return text;
  }
  MissionPlan plan = readQgcPlan(path, origin);
  if (!origin && !arguments.has("print")) {
    const AutopilotHome home = askForHome(arguments.text("mavros", RosSettings().mavros_namespace));
    plan = readQgcPlan(path, home.origin);
    plan.frame = home.frame;
  }
  return toYaml(plan);
}

int replaceZones(const std::string& path, bool only_prints) {
  const std::string text = toYaml(parseZones(readText(path), path));
  if (!only_prints) sendZones(text, path);
  std::cout << (only_prints ? text : "The planner has the zones of " + path + ".\n");
  return 0;
}

}  // namespace

int missionCommand(const Words& words) {
  const Arguments arguments(
      words,
      "raptor mission FILE [flags]\n\nSends a mission, as YAML or as QGroundControl's .plan, to the running "
      "planner, "
      "and shows its progress. Ctrl-C cancels it. Exits with 0 if each step was done or skipped, 1 if not.",
      {{"print", "",
        "only check the file, and print it as YAML; a .plan's home is then at 0,0 unless there is --origin"},
       {"zones", "", "the file has zones alone; they replace those that the planner has, in flight too"},
       {"origin", "lat,lon", "for a .plan: where x and y are 0; without it, the autopilot says"},
       {"mavros", "NAME", "MAVROS's namespace, for that (mavros)"}},
      "FILE");
  const std::string path = arguments.required("FILE");
  if (arguments.has("zones")) return replaceZones(path, arguments.has("print"));
  const std::string text = missionText(arguments);
  if (arguments.has("print")) {
    std::cout << toYaml(MissionPlan::parse(text, path));
    return 0;
  }
  ProgressPrinter printer;
  const MissionProgress end = flyMission(
      text, path, [&](const auto& progress, const auto& reason) { printer.print(progress, reason); });
  if (end.id == 0) throw InputError(path + " was refused: " + end.detail);
  printer.print(end, "");
  std::cout << nameOf(end.result) << (end.detail.empty() ? "" : ": " + end.detail) << '\n';
  return end.result == GoalResult::kReached ? 0 : 1;
}

}  // namespace raptor
