// What the vehicle measures. Stamps are seconds on any one clock.
#pragma once

#include <cstdint>
#include <vector>

#include "raptor/common/geometry.h"

namespace raptor {

struct Odometry {
  double stamp = 0;
  Pose pose;                     ///< body to world
  Vec3 velocity = Vec3::Zero();  ///< in the frame that `vehicle.twist_frame` names
  bool has_twist = true;         ///< if not, the poses are differentiated, whatever that setting says
};

/// A pinhole camera, in pixels. Its optical axes are right, down, forward.
struct Camera {
  int width = 0;
  int height = 0;
  double fx = 0;
  double fy = 0;
  double cx = 0;
  double cy = 0;
};

/// Turns optical axes into those of a body that faces the same way.
inline Mat3 opticalToBody() { return (Mat3() << 0, 0, 1, -1, 0, 0, 0, -1, 0).finished(); }

struct DepthFrame {
  static constexpr uint16_t kNoReading = 0;  ///< sky, a hole, a shadow or a wall too close: unknown which
  static constexpr uint16_t kTooNear = 1;    ///< the sensor says that something is too close to measure
  static constexpr uint16_t kOutOfRange = 65534;  ///< the sensor says that nothing is in range

  double stamp = 0;
  Camera camera;
  Pose mount{opticalToBody(), Vec3::Zero()};  ///< optical frame to body
  std::vector<uint16_t> millimetres;          ///< along the optical axis, row by row
  int sensor = 0;  ///< which camera: 0 for `sensor`, and 1 to 3 for `sensor2` to `sensor4`
};

/// One sweep of a lidar.
struct CloudFrame {
  static constexpr double kLongestSweep = 1;  ///< s

  double stamp = 0;
  Pose mount;             ///< sensor frame to body
  bool in_world = false;  ///< whether the points are in the world's frame, not the sensor's
  std::vector<Eigen::Vector3f> points;
  std::vector<float> times{};  ///< s after the stamp, for each point; empty if they are all of that moment
};

}  // namespace raptor
