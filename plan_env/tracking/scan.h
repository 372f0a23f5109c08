#pragma once

#include <functional>
#include <vector>

#include "raptor/common/geometry.h"

namespace raptor {

/// What finding movers needs of a frame, from either kind of sensor.
struct Scan {
  double stamp;
  Vec3 eye;
  std::vector<Eigen::Vector3f> points;  ///< relative to the eye, in the world's axes
  double noise;                         ///< as `sensor.noise`
  /// Whether the sensor saw well past a place, and all round it. It is kept for later frames.
  std::function<bool(const Vec3&)> sees_past;
  double range = 9;  ///< m, to which its readings count
  int sensor = 0;    ///< its number in the rig
  std::function<bool(const Vec3&)> is_in_view = [](const Vec3& /*place*/) { return true; };
};

}  // namespace raptor
