#include "raptor/plan_manage/status.h"

#include <array>

namespace raptor {
namespace {

std::string aside(const std::string& text) { return text.empty() ? "" : " (" + text + ")"; }

}  // namespace

const char* nameOf(Exception exception) {
  constexpr std::array<const char*, kExceptionCount> kNames{
      "open_air", "vouched_space", "above_limit", "emergency", "moved_to_vehicle", "estimate_stepped"};
  return kNames.at(static_cast<size_t>(exception));
}

const char* nameOf(FlightState state) {
  constexpr std::array kNames{"waiting", "idle", "flying", "looking", "stopping", "following"};
  return kNames.at(static_cast<size_t>(state));
}

const char* nameOf(GoalResult result) {
  constexpr std::array kNames{"none",     "under_way",  "reached",      "reached_nearby", "cancelled",
                              "stopped",  "replaced",   "invalid_goal", "not_ready",      "goal_blocked",
                              "no_route", "input_lost", "tracking_lost"};
  return kNames.at(static_cast<size_t>(result));
}

std::string describe(const GoalReport& goal) {
  return "goal " + std::to_string(goal.id) + ": " + nameOf(goal.result) + aside(goal.detail);
}

std::string describeStep(const MissionProgress& progress, size_t index) {
  const StepProgress& each = progress.steps.at(index);
  return "step " + std::to_string(index + 1) + " of " + std::to_string(progress.steps.size()) + ", " +
         describe(each.step) + (each.was_skipped ? ": skipped, as " : ": ") + nameOf(each.result) +
         aside(each.detail);
}

std::string describe(const PlannerStatus& status) {
  std::string line = nameOf(status.state) + aside(status.reason);
  if (!status.emergency.empty()) line += "; emergency: " + status.emergency;
  if (status.goal.id > 0) line += "; " + describe(status.goal);
  if (!status.warning.empty()) line += "; " + status.warning;
  return status.fault.empty() ? line : line + "; dropped: " + status.fault;
}

}  // namespace raptor
