#pragma once

#include <deque>
#include <optional>
#include <string>

#include "raptor/trajectory/trajectory.h"
#include "raptor/uav_simulator/quadrotor.h"
#include "raptor/uav_simulator/setpoint_filter.h"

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
  double max_tilt = kPi / 4;
  double max_yaw_rate = 3.5;
  double max_climb = kInfinity;
  double max_sink = kInfinity;
  double filter_jerk = 0;    ///< m/s³ of a SetpointFilter; 0 for none
  bool damps_error = false;  ///< whether the derivative is of the velocity's error, and not of the velocity

  /// The stock ones of "px4", "px4ctrl" or "ardupilot".
  static CascadeGains stock(const std::string& autopilot);
};

/// A stock autopilot and its airframe: a thrust vector that lags behind what the cascade asks for. PX4's is
/// fitted to flights of PX4 1.14.3's own simulator, and ArduPilot's to those of ArduCopter 4.5.7's.
class Cascade {
 public:
  /// It has long been hovering in that `wind`.
  Cascade(const CascadeGains& gains, double drag, const RigidState& state, const Vec3& wind = Vec3::Zero());

  /// Flies for `dt` seconds in air that moves at `wind`. `estimate` is the state in the command's frame.
  void step(const Command& command, const RigidState& estimate, const Vec3& wind, double dt);

  const RigidState& state() const { return state_; }
  /// Puts the vehicle there, as a hand would.
  void place(const RigidState& state);
  /// For a reset of the estimate.
  void shiftTarget(const Vec3& by) {
    if (filter_) filter_->shift(by);
  }

 private:
  const Command& delayed(double by) const;
  Vec3 thrustFor(const Command& command, const RigidState& estimate, double dt);

  CascadeGains gains_;
  double drag_;
  std::optional<SetpointFilter> filter_;
  RigidState state_;
  double time_ = 0;
  std::deque<std::pair<double, Command>> commands_;
  Vec3 integral_ = Vec3::Zero();
  Vec3 smooth_slip_ = Vec3::Zero();  ///< the error of velocity, as its derivative is taken
  Vec3 thrust_ = Vec3::Zero();       ///< m/s², less gravity
  Vec3 acceleration_ = Vec3::Zero();
  double yaw_ = 0;
  double yaw_rate_ = 0;
};

}  // namespace raptor
