#pragma once

#include <optional>

#include "raptor/common/geometry.h"

namespace raptor {

/// Something that has been seen to move, as an upright cylinder.
struct Mover {
  /// Out of sight for longer than this, in seconds, it is lost, and only guessed at.
  static constexpr double kMemory = 2;
  /// And after this it is forgotten.
  static constexpr double kGuessing = 4;
  /// One that has left the view is no likelier to come back than one that was never in it, so this share of
  /// the time that it has been gone is not held against it.
  static constexpr double kForgiven = 0.7;
  /// By which a soft controller stops later than its command, in seconds.
  static constexpr double kSoftLag = 0.1;

  double stamp = 0;              ///< when it was last seen; the rest is of that moment
  Vec3 position = Vec3::Zero();  ///< of its axis, at its lowest point
  Vec3 velocity = Vec3::Zero();  ///< level
  double radius = 0;
  double height = 0;
  double position_error = 0;
  double velocity_error = 0;
  std::optional<double> standing_since;  ///< while it stands, the map holds it too
  double chance = 1;                     ///< less for one of several guesses at where a mover went

  /// If it keeps its velocity.
  Vec3 at(double time) const { return position + velocity * (time - stamp); }

  /// From where it is expected at `time` to `point`, seen from above.
  Vec3 offsetOf(const Vec3& point, double time) const {
    const Vec3 offset = point - at(time);
    return {offset.x(), offset.y(), 0};
  }

  /// Where a view of its place would be surest to show it.
  Vec3 middleAt(double time) const { return at(time) + std::min(height / 2, 1.0) * Vec3::UnitZ(); }

  /// Beyond the wait for a frame or two.
  double timeOutOfView(double now) const { return std::max(now - stamp - 0.3, 0.0); }

  /// Whether a vehicle at height `z` has to keep clear of it. Nobody wants one just overhead.
  bool concerns(double z) const {
    constexpr double kHeadroom = 2.5;  // m
    constexpr double kUnseenLegs = 2;  // m
    return z > position.z() - kUnseenLegs && z < position.z() + height + kHeadroom;
  }
};

/// How far a mover can get from where it is expected, in `time`.
inline double strayOf(double velocity_error, double max_acc, double time) {
  return (velocity_error + max_acc * time) * time / 2;
}

}  // namespace raptor
