#pragma once

#include "raptor/common/settings.h"
#include "raptor/plan_env/tracking/mover.h"
#include "raptor/trajectory/curve.h"

namespace raptor {

/// Everywhere that a mover can get to within its limits, from any state that its errors allow.
struct Reach {
  /// A vehicle that closes on something more slowly than this, in m/s, does not fly into it.
  static constexpr double kAtRest = 0.1;
  /// Metres to spare, beyond which they are not counted.
  static constexpr double kAmple = 0.1;

  Mover mover;
  MoverSettings limits;
  double lag = 0;  ///< s by which the vehicle may be later than its command

  /// How many metres are left at `time` until a ball of that `radius`, in that `state`, could be flying into
  /// the mover. Below 0 it could, and the less, the more likely.
  double spare(const State<3>& state, double radius, double time) const;

  /// How far it can be from its forecast at `time`, in a `direction` of unit length.
  double strayAlong(const Vec3& direction, double time) const;

  /// From `point` to the nearest place that the mover's speed lets it reach by `time`, or less.
  double gapTo(const Vec3& point, double time) const {
    return mover.gapTo(point, mover.stamp) - 2 * mover.position_error - topSpeed() * unseenAt(time);
  }

  /// For how long it may have steered by then.
  double unseenAt(double time) const { return std::max(time - mover.stamp, 0.0) + lag; }
  double topSpeed() const { return std::max(limits.max_vel, mover.velocity.norm()); }
};

}  // namespace raptor
