#pragma once

#include <optional>
#include <string>

#include "raptor/trajectory/trajectory.h"
#include "raptor/uav_simulator/quadrotor.h"

namespace raptor {

/// All of an autopilot but its control loops: arming, modes, take-off, landing, and what it does when the
/// setpoints stop. It knows PX4's modes and ArduPilot's, and behaves as the one whose mode it is in.
class SimulatedAutopilot {
 public:
  /// `controller` is as `sim.controller`; `timeout` is how long it goes on with an old setpoint.
  SimulatedAutopilot(const std::string& controller, double timeout, const RigidState& start);

  /// The newest setpoint, which is `age` seconds old.
  void hear(const Command& setpoint, double age);

  /// Each returns the words with which it refuses, if it does.
  std::optional<std::string> arm();
  std::optional<std::string> takeOff(double height);
  void setMode(const std::string& mode);
  /// As px4ctrl's own switch does: it ignores the setpoints, though the mode stays.
  void overrule() { overruled_ = true; }
  /// As it is after power-up.
  void standBy();
  /// While there is a fault, it refuses to arm with these words.
  void setFault(const std::string& words) { fault_ = words; }
  void touchDown();

  /// What the control loops track for the next `dt` seconds; nothing while it stands on the ground.
  std::optional<Command> steer(const RigidState& estimate, double dt);

  bool isArmed() const { return armed_; }
  const std::string& mode() const { return mode_; }
  bool isLanded() const { return landed_; }

 private:
  bool followsSetpoints() const;
  bool liftsOff(const RigidState& estimate, double dt);
  Command coasting() const;
  Command ownCommand(const RigidState& estimate, double dt);

  bool is_ardupilot_;
  double timeout_;
  double spin_up_;  ///< s
  std::string mode_;
  std::string fault_;
  bool armed_ = true;
  bool landed_ = false;
  bool overruled_ = false;
  std::optional<Command> setpoint_;
  double age_ = 0;              ///< of the setpoint
  std::optional<Command> own_;  ///< while it steers by itself
  std::optional<double> rise_;  ///< m that are left of a take-off
  double waited_ = 0;           ///< s on the ground, for the rotors to spin up or to disarm
};

}  // namespace raptor
