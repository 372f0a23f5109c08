#pragma once

#include <optional>
#include <string>

#include "raptor/uav_simulator/point_cloud.h"

namespace raptor {

/// An upright cylinder of radius half.x(), or a box turned about the vertical.
struct Solid {
  bool round = false;
  Vec3 centre = Vec3::Zero();
  Vec3 half = Vec3::Zero();
  double yaw = 0;
  bool hidden = false;  ///< placed to surprise the planner

  static Solid cylinder(double x, double y, double radius, double height) {
    return {true, {x, y, height / 2}, {radius, radius, height / 2}};
  }
  static Solid box(const Vec3& centre, const Vec3& size, double yaw = 0) {
    return {false, centre, size / 2, yaw};
  }

  /// Negative inside.
  double distance(const Vec3& point) const;
};

/// The true world. Only the simulator's sensors, and those who judge a flight, may read it.
struct World {
  std::string name;
  std::vector<Solid> solids;
  PointCloud cloud;
  bool has_floor = true;  ///< at z = 0

  std::optional<Vec3> start;
  double start_yaw = 0;
  std::optional<Vec3> goal;
  double ceiling = kInfinity;  ///< a height limit, not a surface

  /// To the nearest surface.
  double distance(const Vec3& point) const;
};

}  // namespace raptor
