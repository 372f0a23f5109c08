#pragma once

#include <optional>

#include "raptor/tools/check/recording.h"

namespace raptor {

/// The mount and the time offset at which the floor, in each frame, is level by the odometry.
struct FloorFit {
  Mat3 mount;                       ///< from the optical frame to the odometry's body
  double offset = 0;                ///< s, to add to the frames' stamps
  double offset_doubt = kInfinity;  ///< s, as far as that may be wrong
  double scatter = 0;               ///< rad, by which the floor still tilts
  bool knows_yaw = false;           ///< only if the vehicle was tilted about
  bool z_is_down = false;           ///< in the odometry's world
  double support = 0;               ///< the frames that agree, each counted by how well
};

/// The 24 ways in which a set of axes can be turned by right angles. The first is no turn.
std::vector<Mat3> rightAngleTurns();

/// Nothing if too few frames show a floor.
std::optional<FloorFit> fitFloor(const Recording& recording, int camera);

}  // namespace raptor
