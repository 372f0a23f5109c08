#include "raptor/uav_simulator/simulated_autopilot.h"

namespace raptor {
namespace {

bool isLandMode(const std::string& mode) { return mode == "AUTO.LAND" || mode == "LAND"; }

Command commandAt(const RigidState& state) {
  Command command{state.pose.position, state.velocity};
  command.yaw = bearing(state.pose.rotation.col(0));
  return command;
}

}  // namespace

SimulatedAutopilot::SimulatedAutopilot(const std::string& controller, double timeout, const RigidState& start)
    : is_ardupilot_(controller == "ardupilot"),
      timeout_(timeout),
      spin_up_(is_ardupilot_ || controller == "px4" ? 2 : 0),
      mode_(is_ardupilot_ ? "GUIDED" : "OFFBOARD"),
      own_(commandAt(start)) {}

void SimulatedAutopilot::hear(const Command& setpoint, double age) {
  setpoint_ = setpoint;
  age_ = age;
  rise_.reset();
}

std::optional<std::string> SimulatedAutopilot::arm() {
  if (!fault_.empty()) return fault_;
  if (isLandMode(mode_)) return "Arming denied: landing";
  armed_ = true;
  return std::nullopt;
}

std::optional<std::string> SimulatedAutopilot::takeOff(double height) {
  if (!armed_ || !landed_ || mode_ != "GUIDED")
    return "Take-off needs an armed vehicle on the ground, in GUIDED";
  rise_ = height;
  return std::nullopt;
}

void SimulatedAutopilot::setMode(const std::string& mode) {
  mode_ = mode;
  waited_ = 0;
  rise_.reset();
  if (mode == "GUIDED") setpoint_.reset();
}

void SimulatedAutopilot::standBy() {
  armed_ = false;
  setMode(is_ardupilot_ ? "STABILIZE" : "AUTO.LOITER");
}

void SimulatedAutopilot::touchDown() {
  landed_ = true;
  waited_ = 0;
  own_.reset();
}

std::optional<Command> SimulatedAutopilot::steer(const RigidState& estimate, double dt) {
  std::optional<Command> command;
  landed_ = landed_ && !liftsOff(estimate, dt);
  if (landed_) {
    constexpr double kDisarmDelay = 2;  // s
    if (isLandMode(mode_) && (waited_ += dt) > kDisarmDelay) armed_ = false;
  } else if (followsSetpoints()) {
    own_.reset();
    command = coasting();
  } else {
    command = ownCommand(estimate, dt);
  }
  age_ += dt;
  return command;
}

bool SimulatedAutopilot::followsSetpoints() const {
  if (!setpoint_ || overruled_ || rise_) return false;
  return mode_ == "GUIDED" || (mode_ == "OFFBOARD" && age_ <= timeout_);
}

/// PX4 lifts for any setpoint that is above it or rising. ArduPilot lifts for its take-off command alone.
bool SimulatedAutopilot::liftsOff(const RigidState& estimate, double dt) {
  const bool is_called =
      mode_ == "OFFBOARD" && followsSetpoints() &&
      (setpoint_->position.z() > estimate.pose.position.z() || setpoint_->velocity.z() > 0 ||
       (setpoint_->acceleration + setpoint_->feed_forward).z() > 0);
  return armed_ && (is_called || rise_) && (waited_ += dt) > spin_up_;
}

/// ArduPilot integrates the last velocity and acceleration until its time-out. The others bridge a moment.
Command SimulatedAutopilot::coasting() const {
  constexpr double kBridged = 0.02;  // s
  Command command = *setpoint_;
  if (mode_ != "GUIDED") {
    command.position += command.velocity * std::min(age_, kBridged);
    return command;
  }
  const State<3> state =
      State<3>{command.position, command.velocity, command.acceleration + command.feed_forward}.after(
          Vec3::Zero(), std::min(age_, timeout_));
  command.position = state.position;
  command.velocity = state.velocity;
  if (age_ <= timeout_) return command;
  Command rest{command.position};
  rest.yaw = command.yaw;
  return rest;
}

/// It slows to a hover, as under centred sticks, and from there rises or sinks if it takes off or lands.
Command SimulatedAutopilot::ownCommand(const RigidState& estimate, double dt) {
  constexpr double kResponse = 0.4;    // s
  constexpr double kAcceleration = 3;  // m/s²
  constexpr double kClimb = 1;         // m/s
  constexpr double kSink = 0.6;        // m/s
  if (!own_) own_ = commandAt(estimate);
  const double climb = isLandMode(mode_) ? -kSink : std::min(rise_.value_or(0), kClimb);
  own_->acceleration = clampNorm<3>((climb * Vec3::UnitZ() - own_->velocity) / kResponse, kAcceleration);
  own_->velocity += dt * own_->acceleration;
  own_->position += dt * own_->velocity;
  if (rise_) *rise_ -= dt * own_->velocity.z();
  return *own_;
}

}  // namespace raptor
