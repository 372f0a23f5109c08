#include "raptor/tools/report/status_history.h"

#include "raptor/common/text.h"

namespace raptor {

void StatusHistory::observe(double time, const PlannerStatus& status) {
  constexpr double kStartUp = 5;  // s in which inputs may still be connecting
  const std::string text = describe(status);
  if (changes_.empty() || changes_.back().text != text) changes_.push_back({time, status.state, text});

  const GoalResult result = status.goal.result;
  const bool is_news = status.goal.id != goal_.id || result != goal_.result;
  goal_ = status.goal;
  if (is_news && (result >= GoalResult::kInvalidGoal || result == GoalResult::kStopped))
    troubles_.note(time, describe(goal_));

  was_ready_ |= status.state != FlightState::kWaiting;
  if (!was_ready_ && time < kStartUp) return;
  if (status.state == FlightState::kWaiting) troubles_.note(time, "waiting: " + status.reason);
  if (!status.emergency.empty()) troubles_.note(time, "emergency: " + status.emergency);
  if (!status.warning.empty()) troubles_.note(time, status.warning);
  if (!status.fault.empty()) troubles_.note(time, "dropped: " + status.fault);
  if (status.uses(Exception::kEstimateStepped)) troubles_.note(time, "the estimate stepped");
  if (status.uses(Exception::kMovedToVehicle))
    troubles_.note(time, "tracking was lost, and the command was moved to the vehicle");
}

void StatusHistory::observeTracking(double time, double error) {
  if (error < tracking_limit_ / 2) return;
  troubles_.note(time,
                 "the vehicle was up to " + decimals(error, 2) +
                     " m from its command; vehicle.tracking_limit is " + decimals(tracking_limit_, 2) + " m",
                 "tracking", error);
}

}  // namespace raptor
