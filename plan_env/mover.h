#pragma once

#include <optional>

#include "raptor/common/geometry.h"

namespace raptor {

/// Something that has been seen to move, as an upright cylinder.
struct Mover {
  /// Out of sight for longer than this, in seconds, it is forgotten.
  static constexpr double kMemory = 2;

  double stamp = 0;              ///< when it was last seen; the rest is of that moment
  Vec3 position = Vec3::Zero();  ///< of its axis, at its lowest point
  Vec3 velocity = Vec3::Zero();  ///< level
  double radius = 0;
  double height = 0;
  double position_error = 0;
  double velocity_error = 0;
  std::optional<double> standing_since;  ///< while it stands, the map holds it too

  /// If it keeps its velocity.
  Vec3 at(double time) const { return position + velocity * (time - stamp); }

  /// From where it is expected at `time` to `point`, seen from above.
  Vec3 offsetOf(const Vec3& point, double time) const {
    const Vec3 offset = point - at(time);
    return {offset.x(), offset.y(), 0};
  }

  /// Whether a vehicle at height `z` has to keep clear of it. Nobody wants one just overhead.
  bool concerns(double z) const {
    constexpr double kHeadroom = 2.5;  // m
    constexpr double kUnseenLegs = 2;  // m
    return z > position.z() - kUnseenLegs && z < position.z() + height + kHeadroom;
  }
};

}  // namespace raptor
