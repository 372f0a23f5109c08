#pragma once

#include <deque>
#include <string>

#include "raptor/trajectory/trajectory.h"
#include "raptor/uav_simulator/quadrotor.h"

namespace raptor {

/// The gains of an autopilot whose position loop feeds a PID on velocity, and how late the vehicle answers.
struct CascadeGains {
  struct Axis {
    double position;    ///< 1/s
    double velocity;    ///< 1/s
    double integral;    ///< 1/s²
    double derivative;  ///< of the acceleration
    double lag;         ///< s, of the thrust
  };
  Axis level;
  Axis vertical;
  double yaw_lag;    ///< s
  double delay;      ///< s, of a command
  double yaw_delay;  ///< s

  /// The stock ones of "px4", "px4ctrl" or "ardupilot".
  static CascadeGains stock(const std::string& autopilot);
};

/// A stock autopilot and its airframe: a thrust vector that lags behind what the cascade asks for. PX4's is
/// fitted to flights of PX4 1.14.3's own simulator.
class Cascade {
 public:
  Cascade(const CascadeGains& gains, double drag, const RigidState& state);

  /// Flies for `dt` seconds in air that moves at `wind`. `estimate` is the state in the command's frame.
  void step(const Command& command, const RigidState& estimate, const Vec3& wind, double dt);

  const RigidState& state() const { return state_; }
  /// Puts the vehicle there, as a hand would.
  void place(const RigidState& state);

 private:
  const Command& delayed(double by) const;
  Vec3 thrustFor(const Command& command, const RigidState& estimate, double dt);

  CascadeGains gains_;
  double drag_;
  RigidState state_;
  double time_ = 0;
  std::deque<std::pair<double, Command>> commands_;
  Vec3 integral_ = Vec3::Zero();
  Vec3 thrust_ = Vec3::Zero();  ///< m/s², less gravity
  Vec3 acceleration_ = Vec3::Zero();
  double yaw_ = 0;
  double yaw_rate_ = 0;
};

}  // namespace raptor
