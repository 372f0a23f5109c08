#pragma once

#include <array>
#include <optional>

#include "raptor/common/sensors.h"
#include "raptor/vehicle/pose_history.h"

namespace raptor {

/// A lidar's returns, each placed by the pose of its own time.
struct Sweep {
  double stamp = 0;  ///< of its middle
  Pose sensor;       ///< in the world, at that time
  /// Where each return lies, and where its ray began: relative to `sensor`, in the world's axes.
  std::vector<Eigen::Vector3f> points;
  std::vector<Eigen::Vector3f> origins;
  std::array<Mat3, 2> ends{Mat3::Identity(), Mat3::Identity()};  ///< the sensor's first and last attitude

  float rangeOf(size_t i) const { return (points[i] - origins[i]).norm(); }
};

/// The body's poses at even steps from the first point's time to the last one's; a single one for a cloud
/// with no times. Nothing unless the odometry covers them all.
std::optional<std::vector<Pose>> posesDuring(const CloudFrame& cloud, const PoseHistory& history);

/// `bodies` are as posesDuring() gives them. Returns within `min_range` of the sensor, or `body_radius` of
/// the body's centre, are left out.
Sweep placeSweep(const CloudFrame& cloud, const std::vector<Pose>& bodies, double min_range,
                 double body_radius);

}  // namespace raptor
