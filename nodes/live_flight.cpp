#include "raptor/nodes/live_flight.h"

#include <diagnostic_msgs/DiagnosticArray.h>
#include <raptor/Status.h>

#include "raptor/common/text.h"
#include "raptor/ros_io/message_reader.h"
#include "raptor/ros_io/mission_messages.h"
#include "raptor/ros_io/plan_messages.h"
#include "raptor/vehicle/steady_frame.h"

namespace raptor {
namespace {

void readStatus(const Status& message, PlannerStatus& status) {
  status.state = static_cast<FlightState>(message.state);
  status.reason = message.reason;
  status.emergency = message.reason.rfind("emergency", 0) == 0 ? message.reason : "";
  status.goal = {static_cast<int>(message.goal_id), static_cast<GoalResult>(message.result), message.detail};
  status.waypoints = static_cast<int>(message.waypoints);
  status.waypoints_passed = static_cast<int>(message.waypoints_passed);
  status.replans = static_cast<int>(message.replans);
  status.brakes = static_cast<int>(message.brakes);
}

void readDiagnostics(const diagnostic_msgs::DiagnosticArray& lines, PlannerStatus& status) {
  for (const auto& line : lines.status) {
    if (line.hardware_id != "raptor") continue;
    for (const auto& [key, value] : line.values) {
      if (key == "movers") status.movers = static_cast<int>(parseNumber(value).value_or(0));
      for (size_t i = 0; i < kExceptionCount; ++i) {
        if (key == nameOf(static_cast<Exception>(i))) status.exceptions[i] = value != "0";
      }
    }
  }
}

bool isSilent(const ros::Time& last) { return ros::Time::now() > last + ros::Duration(1); }

}  // namespace

LiveFlight::LiveFlight(NodeSetup& setup, const Scenario& scenario) : scenario_(scenario) {
  ros::NodeHandle& node = setup.node();
  const RosSettings& names = scenario.settings.ros;
  subscribers_ = {
      subscribe<wire::Mavlink>(node, "mavlink/from", 200,
                               [this](const auto& message) { hearTruth(message); }),
      subscribe<nav_msgs::Odometry>(node, names.odom_topic, 20,
                                    [this](const auto& message) {
                                      frame_ = frameName(message.header.frame_id);
                                      hearOdometry(ofAirframe(odometryOf(message).odometry,
                                                              scenario_.settings.vehicle));
                                    }),
      subscribe<Status>(node, "raptor/status", 20,
                        [this](const auto& message) {
                          status_time_ = ros::Time::now();
                          readStatus(message, status_);
                        }),
      subscribe<MissionReport>(node, "raptor/mission_report", 20,
                               [this](const auto& message) { progress_ = fromMessage(message); }),
      subscribe<diagnostic_msgs::DiagnosticArray>(
          node, "/diagnostics", 20, [this](const auto& lines) { readDiagnostics(lines, status_); }),
      subscribe<ServerReport>(node, "raptor/server", 20,
                              [this](const auto& message) {
                                const ServerNews news = fromMessage(message);
                                news_time_ = ros::Time::now();
                                phase_ = news.phase;
                                control_ = news.control;
                                held_ = news.held ? std::optional(moved(*news.held, from_odometry_))
                                                  : std::nullopt;
                                events_.took_plan = held_ && control_ == Control::kRaptor;
                              }),
      subscribe<CommandReport>(node, "raptor/command", 200, [this](const auto& message) {
        if (has_begun_)
          commands_.emplace_back(message.header.stamp, moved(fromMessage(message), from_odometry_));
      })};
}

void LiveFlight::hearTruth(const wire::Mavlink& message) {
  const auto state = reader_.read(message);
  if (!state) return;
  if (!truth_) from_truth_ = layWorld(state->pose);
  truth_ = state;
  truth_time_ = message.header.stamp;
}

void LiveFlight::hearOdometry(const Odometry& odometry) {
  constexpr double kAveraging = 2;  // s
  const double share = odometry_ ? std::clamp((odometry.stamp - odometry_->stamp) / kAveraging, 0.0, 1.0) : 1;
  // MAVROS stamps by its idea of the autopilot's clock, which in a simulator runs a little slow.
  const double ahead = odometry.stamp - ros::Time::now().toSec();
  stamp_offset_ = std::max(ahead, stamp_offset_ + 0.05 * (ahead - stamp_offset_));
  mean_place_ += share * (odometry.pose.position - mean_place_);
  odometry_ = odometry;
  if (scenario_.settings.vehicle.twist_frame == "body")
    odometry_->velocity = odometry.pose.rotation * odometry.velocity;
}

Pose LiveFlight::layWorld(const Pose& vehicle) const {
  const Mat3 turn = rotationFromAngles(0, 0, scenario_.start_yaw - bearing(vehicle.rotation.col(0)));
  return {turn, scenario_.start - turn * vehicle.position};
}

std::optional<std::string> LiveFlight::whatIsMissing() const {
  if (!truth_ || isSilent(truth_time_))
    return "no true pose has come on mavlink/from: start the autopilot's own simulator, and MAVROS";
  if (!odometry_) return "the autopilot has no estimate yet";
  if (isSilent(status_time_) || isSilent(news_time_)) return "the onboard nodes have not answered";
  if (status_.state == FlightState::kWaiting) return status_.reason;
  if (phase_ != FlightPhase::kOnGround) return "the vehicle is not on the ground";
  return std::nullopt;
}

/// Both frames are east, north and up, so the estimate's error of heading is left as it is.
void LiveFlight::begin() {
  from_odometry_ = {from_truth_.rotation, scenario_.start - from_truth_.rotation * mean_place_};
  begun_ = ros::Time::now();
  has_begun_ = true;
  commands_.clear();
  progress_.reset();
}

std::optional<std::pair<ros::Time, Pose>> LiveFlight::truePose() const {
  return truth_ ? std::optional(
                      std::pair(truth_time_ + ros::Duration(stamp_offset_), from_truth_ * truth_->pose))
                : std::nullopt;
}

std::vector<Observation> LiveFlight::observe() {
  Observation now;
  now.time = time();
  now.clock = ros::Time::now().toSec();
  now.vehicle = {from_truth_ * truth_->pose, from_truth_.rotation * truth_->velocity};
  now.estimate = {from_odometry_ * odometry_->pose, from_odometry_.rotation * odometry_->velocity};
  now.estimate.pose.position +=
      std::clamp(now.clock + stamp_offset_ - odometry_->stamp, 0.0, 0.1) * now.estimate.velocity;
  now.estimator_frame.position = now.estimate.pose.position - now.vehicle.pose.position;
  now.is_landed =
      phase_ == FlightPhase::kOnGround || now.vehicle.pose.position.z() < scenario_.start.z() + 0.02;
  now.is_piloted = control_ == Control::kPilot;
  now.held = &held_;
  now.status = &status_;
  if (progress_) now.progress = &*progress_;
  now.planner_is_dead = isSilent(status_time_);
  now.server_is_dead = isSilent(news_time_);
  now.events = std::exchange(events_, {});
  now.events.plan_is_emergency = !status_.emergency.empty();
  now.command = command_;
  if (commands_.empty()) return {now};

  std::vector<Observation> each;
  now.events.commanded = true;
  for (const auto& [stamp, command] : std::exchange(commands_, {})) {
    now.command = command_ = command;
    now.command_time = (stamp - begun_).toSec();
    each.push_back(now);
  }
  return each;
}

}  // namespace raptor
