#pragma once

#include <algorithm>

#include "raptor/common/settings.h"
#include "raptor/trajectory/curve.h"

namespace raptor {

/// Bounds on the magnitudes of a curve's derivatives, and in space on its vertical speed and acceleration.
struct Limits {
  double velocity = 0;
  double acceleration = 0;
  double jerk = 0;
  double climb = kInfinity;
  double sink = kInfinity;
  double fall = kInfinity;  ///< the acceleration downwards

  /// Jerk is made by tilting: 50 m/s³ takes about 290° a second. With more, the simulated airframe's rotors
  /// saturate, and it strays by up to 0.6 m. So it does in a hard fall, which leaves them too little thrust
  /// to steer with.
  static Limits ofPosition(const LimitSettings& settings) {
    constexpr double kMostDefaultJerk = 50;  // m/s³
    constexpr double kHardestFall = 3;       // m/s²
    const double jerk =
        settings.max_jerk > 0 ? settings.max_jerk : std::min(8 * settings.max_acc, kMostDefaultJerk);
    return {settings.max_vel, settings.max_acc, jerk, settings.max_climb, settings.max_sink, kHardestFall};
  }

  /// Nothing is promised of yaw's jerk; this bound lets its acceleration reverse in a tenth of a second.
  static Limits ofYaw(const LimitSettings& settings) {
    return {settings.max_yaw_rate, settings.max_yaw_acc, 20 * settings.max_yaw_acc};
  }

  /// The greatest acceleration in the direction of `way`.
  template <int Dim>
  double accelerationAlong(const Vec<Dim>& way) const {
    const double down = Dim == 3 ? -way[Dim - 1] : 0;
    return down > 0 ? std::min(acceleration, fall * way.norm() / down) : acceleration;
  }

  /// How far a vehicle in steady flight goes until it is at rest, if it brakes after `delay`.
  double stoppingDistance(double speed, double delay) const {
    return speed * (delay + acceleration / (2 * jerk)) + square(speed) / (2 * acceleration);
  }

  /// The inverse of stoppingDistance().
  double stoppableSpeed(double distance, double delay) const {
    const double lost = acceleration * (delay + acceleration / (2 * jerk));
    return std::sqrt(square(lost) + 2 * acceleration * std::max(distance, 0.0)) - lost;
  }
};

/// Whether the curve is finite and within the limits throughout. A speed or an acceleration that starts too
/// high may only fall until it is within them.
template <int Dim>
bool withinLimits(const Curve<Dim>& curve, const Limits& limits);

}  // namespace raptor
