#pragma once

#include <string>

#include "raptor/common/settings.h"
#include "raptor/trajectory/curve.h"

namespace raptor {

/// How a vehicle under its controller follows a command on the level. With `e` its distance from the command,
/// and `v`, `a` and `j` its own velocity, acceleration and jerk,
///
///     lag j + gain a + drag v = acceleration sent - damping e' - stiffness e + wind
///
/// A delay in the commands shows as more lag, gain and drag, and needs no term of its own.
struct Response {
  double lag = 0;
  double gain = 1;
  double drag = 0;
  double stiffness = 0;
  double damping = 0;
  double yaw_lag = 0;

  /// What must be sent beside a motion's own acceleration, in still air, for the vehicle to fly it exactly.
  Vec3 feedForward(const State<3>& state, const Vec3& jerk) const;

  /// Whether it is one that a vehicle could have.
  bool isPlausible() const;
};

/// One line of a settings file.
std::string toYaml(const Response& response);

/// Follows a curve as the vehicle would, where the feed-forward's bound keeps it from doing so exactly.
class TrackingErrorModel {
 public:
  /// Offsetting the `wind` takes up some of that bound.
  TrackingErrorModel(const Response& response, double bound, const Vec3& wind = Vec3::Zero())
      : response_(response), bound_(bound), wind_(clampNorm<3>(wind, bound)) {}

  /// Goes on by `dt` seconds, which end at `time` on the curve.
  void advance(const Curve<3>& curve, double time, double dt);

  /// From the command to the vehicle.
  const Vec3& offset() const { return error_.position; }
  /// Whether that is too small to matter, and will stay so if the command rests.
  bool hasSettled() const;

 private:
  Response response_;
  double bound_;
  Vec3 wind_;
  State<3> error_;
};

}  // namespace raptor
