#pragma once

#include "raptor/trajectory/curve.h"

namespace raptor {

/// What the controller is told at one moment.
struct Command {
  Vec3 position = Vec3::Zero();
  Vec3 velocity = Vec3::Zero();
  Vec3 acceleration = Vec3::Zero();
  Vec3 jerk = Vec3::Zero();
  double yaw = 0;  ///< in [-pi, pi]
  double yaw_rate = 0;

  /// To be added to the acceleration and to the yaw rate, for a vehicle that would otherwise fall behind.
  /// They are no part of the motion.
  Vec3 feed_forward = Vec3::Zero();
  double yaw_feed_forward = 0;
};

/// What the planner commits to: safe to fly to its end, where it is at rest.
struct Trajectory {
  Curve<3> position;
  Curve<1> yaw;                   ///< not wrapped
  double brake_time = kInfinity;  ///< when the stop begins; infinite if it ends at the goal, or hovers
  bool restarts = false;  ///< it starts at the vehicle, or in new coordinates, not on the one before it

  /// When both the position and the yaw have ended.
  double endTime() const { return std::max(position.endTime(), yaw.endTime()); }

  Command at(double time) const {
    const State<3> place = position.at(time);
    const State<1> turn = yaw.at(time);
    return {place.position,
            place.velocity,
            place.acceleration,
            position.jerkAt(time),
            wrapAngle(turn.position[0]),
            turn.velocity[0]};
  }
};

}  // namespace raptor
