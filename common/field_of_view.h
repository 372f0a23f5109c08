#pragma once

#include "raptor/common/sensors.h"
#include "raptor/common/settings.h"

namespace raptor {

/// What a level vehicle can see, as angles about its sensor. One that looks straight up has a `half_width` of
/// pi and a negative `down`.
struct FieldOfView {
  Vec3 offset = Vec3::Zero();  ///< the sensor in the body frame
  double yaw = 0;              ///< the middle of the view, from the body's forward axis
  double half_width = 0;       ///< pi for a sensor that sees all round
  double up = 0;               ///< how far above the horizon it sees
  double down = 0;             ///< how far below
  double range = 0;
  double min_range = 0;
  double period = 0;  ///< s between the frames that are fused
  int sensor = 0;     ///< its number in the rig

  /// These two give the offset and the angles.
  static FieldOfView ofCamera(const Camera& camera, const Pose& mount);
  static FieldOfView ofLidar(const LidarSettings& lidar, const Pose& mount);

  bool seesAllRound() const { return half_width >= kPi; }
  bool seesLevel() const { return up > 0 && down > 0; }
  /// `up` or `down`.
  double edge(bool upwards) const { return upwards ? up : down; }

  /// The body's yaw that centres the view on `direction`, unwrapped to be near `before`.
  double yawToFace(const Vec3& direction, double before) const {
    return before + wrapAngle(bearing(direction) - yaw - before);
  }

  /// Whether a body at `body_yaw` faces the bearing `towards`, with `margin` radians to spare.
  bool faces(double body_yaw, double towards, double margin = 0) const {
    return seesAllRound() || std::abs(wrapAngle(towards - body_yaw - yaw)) <= half_width - margin;
  }
};

}  // namespace raptor
