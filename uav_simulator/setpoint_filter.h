#pragma once

#include "raptor/trajectory/trajectory.h"

namespace raptor {

/// ArduPilot's input shaping. Its controller does not track a setpoint, but a target that chases the setpoint
/// with limited jerk. A setpoint that keeps within that jerk passes unchanged; one that does not makes the
/// target fall behind, and then overshoot.
class SetpointFilter {
 public:
  explicit SetpointFilter(double max_jerk) : max_jerk_(max_jerk) {}

  void reset(const State<3>& state) { target_ = state; }
  /// ArduPilot moves the target with a reset of its estimate, but does not turn it.
  void shift(const Vec3& by) { target_.position += by; }

  /// The target for now, which then goes on by `dt` seconds. The setpoint's feed-forward counts as part of
  /// its acceleration.
  Command follow(Command setpoint, double dt);

 private:
  double max_jerk_;
  State<3> target_;
};

}  // namespace raptor
