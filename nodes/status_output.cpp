#include "raptor/nodes/status_output.h"

#include <diagnostic_msgs/DiagnosticArray.h>
#include <ros/console.h>

#include "raptor/common/text.h"

namespace raptor {
namespace {

static_assert(static_cast<int>(FlightState::kFollowing) == Status::FOLLOWING &&
              static_cast<int>(GoalResult::kTrackingLost) == Status::TRACKING_LOST);

Diagnostics::Level levelOf(const PlannerStatus& status) {
  if (status.state == FlightState::kWaiting || !status.emergency.empty()) return Diagnostics::kError;
  const bool failed = status.goal.result >= GoalResult::kInvalidGoal;
  return failed || !status.fault.empty() || !status.warning.empty() ? Diagnostics::kWarning
                                                                    : Diagnostics::kOk;
}

std::vector<std::pair<std::string, double>> valuesOf(const PlannerStatus& status) {
  std::vector<std::pair<std::string, double>> values{{"map_age", status.map_age},
                                                     {"reaction_time", status.reaction_time},
                                                     {"tracking_error", status.tracking_error},
                                                     {"speed_cap", status.speed_cap},
                                                     {"movers", status.movers}};
  for (size_t i = 0; i < kExceptionCount; ++i)
    values.emplace_back(nameOf(static_cast<Exception>(i)), status.exceptions[i]);
  return values;
}

}  // namespace

Status statusMessage(const PlannerStatus& status, const std::string& frame) {
  Status message;
  message.header = headerOf(ros::Time::now(), frame);
  message.state = static_cast<uint8_t>(status.state);
  message.state_name = nameOf(status.state);
  message.reason = status.emergency.empty() ? status.reason : "emergency: " + status.emergency;
  message.fault =
      status.warning + (status.warning.empty() || status.fault.empty() ? "" : "; ") + status.fault;
  message.goal_id = status.goal.id;
  message.result = static_cast<uint8_t>(status.goal.result);
  message.result_name = nameOf(status.goal.result);
  message.detail = status.goal.detail;
  message.previous_result = static_cast<uint8_t>(status.previous.result);
  put(message.goal, status.goal_position);
  message.waypoints = status.waypoints;
  message.waypoints_passed = status.waypoints_passed;
  message.map_age = status.map_age;
  message.reaction_time = status.reaction_time;
  message.tracking_error = status.tracking_error;
  message.speed_cap = status.speed_cap;
  message.replans = status.replans;
  message.brakes = status.brakes;
  return message;
}

Diagnostics::Diagnostics(NodeSetup& setup, std::string name, const std::string& topic)
    : name_(std::move(name)),
      vehicle_(NodeSetup::ownName("raptor")),
      publisher_(setup.node().advertise<diagnostic_msgs::DiagnosticArray>(topic, 10)) {}

void Diagnostics::publish(Level level, const std::string& message,
                          const std::vector<std::pair<std::string, double>>& values) const {
  diagnostic_msgs::DiagnosticArray array;
  array.header.stamp = ros::Time::now();
  diagnostic_msgs::DiagnosticStatus& line = array.status.emplace_back();
  line.level = level;
  line.name = name_;
  line.hardware_id = vehicle_;
  line.message = message;
  for (const auto& [key, value] : values) {
    line.values.emplace_back().key = key;
    line.values.back().value = toText(value);
  }
  publisher_.publish(array);
}

StatusOutput::StatusOutput(NodeSetup& setup)
    : publisher_(setup.node().advertise<Status>("raptor/status", 20, true)),
      diagnostics_(setup, "raptor: planner") {
  log_period_.due();  // inputs get a moment to connect
}

void StatusOutput::publish(const PlannerStatus& status, const std::string& frame) {
  const bool news = status.goal.id != last_.goal.id || status.goal.result != last_.goal.result;
  if (!period_.due() && !news && status.state == last_.state && status.emergency == last_.emergency &&
      status.exceptions == last_.exceptions)
    return;
  publisher_.publish(statusMessage(status, frame));
  diagnostics_.publish(levelOf(status), describe(status), valuesOf(status));
  const bool is_resent =
      status.goal.id != last_.goal.id && status.goal.result == last_.goal.result &&
      (status.goal.result == GoalResult::kUnderWay || status.goal.detail == last_.goal.detail) &&
      status.goal_position == last_.goal_position;
  if (news && !is_resent) ROS_INFO_STREAM(describe(status.goal));
  if (!status.emergency.empty() && last_.emergency.empty())
    ROS_WARN_STREAM_THROTTLE(1, "emergency: " << status.emergency);
  log(status);
  last_ = status;
}

void StatusOutput::log(const PlannerStatus& status) {
  constexpr size_t kMostFaults = 100;
  const bool waiting = status.state == FlightState::kWaiting;
  if (!waiting && !status.fault.empty() && status.fault != last_.fault &&
      logged_faults_.size() < kMostFaults && logged_faults_.insert(status.fault).second) {
    ROS_WARN_STREAM("dropped: " << status.fault);
  }
  if (!status.warning.empty() && status.warning != last_.warning) ROS_WARN_STREAM_THROTTLE(1, status.warning);
  const std::string wait = waiting ? "waiting: " + status.reason : "ready";
  if (wait == logged_wait_ || !log_period_.due()) return;
  logged_wait_ = wait;
  ROS_INFO_STREAM(wait);
}

}  // namespace raptor
