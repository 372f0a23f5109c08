#pragma once

#include <optional>
#include <string>

#include "raptor/uav_simulator/point_cloud.h"
#include "raptor/uav_simulator/walkers.h"

namespace raptor {

/// A cylinder of radius half.x() about its own z axis, or a box.
struct Solid {
  bool round = false;
  Vec3 centre = Vec3::Zero();
  Vec3 half = Vec3::Zero();
  Mat3 axes = Mat3::Identity();  ///< its own, in the world
  bool hidden = false;           ///< placed to surprise the planner

  static Solid cylinder(double x, double y, double radius, double height) {
    return {true, {x, y, height / 2}, {radius, radius, height / 2}};
  }
  static Solid box(const Vec3& centre, const Vec3& size, double yaw = 0) {
    return {false, centre, size / 2, rotationFromAngles(0, 0, yaw)};
  }
  /// A cylinder between two different points.
  static Solid pole(const Vec3& from, const Vec3& to, double radius);

  static Solid of(const Walker& walker, double time) {
    const Vec3 half(walker.radius, walker.radius, walker.height / 2);
    return {true, walker.foot(time) + half.z() * Vec3::UnitZ(), half};
  }

  /// Negative inside.
  double distance(const Vec3& point) const;
};

/// The true world. Only the simulator's sensors, and those who judge a flight, may read it.
struct World {
  std::string name;
  std::vector<Solid> solids;
  std::vector<Walker> walkers;
  PointCloud cloud;
  bool has_floor = true;  ///< at z = 0

  std::optional<Vec3> start;
  double start_yaw = 0;
  std::optional<Vec3> goal;
  double ceiling = kInfinity;  ///< a height limit, not a surface

  /// An empty one, under a height limit of 2.5 m.
  static World course(std::string name, const Vec3& start, const Vec3& goal);

  /// To the nearest still surface.
  double distance(const Vec3& point) const;
  /// Whether that surface is level, and straight below the point.
  bool isOverGround(const Vec3& point) const;
  /// To the nearest walker.
  double distanceToWalkers(const Vec3& point, double time) const;
  /// To the nearest of either.
  double clearance(const Vec3& point, double time) const {
    return std::min(distance(point), distanceToWalkers(point, time));
  }
  /// How far a ball of that `radius` gets `from` there in a `direction` of unit length, up to `most`.
  double freeRun(const Vec3& from, const Vec3& direction, double radius, double most, double time) const;
  /// As clearance(), for a body of that `radius` that is taking off or landing, and so may touch the ground.
  double clearanceBesideGround(const Vec3& point, double time, double radius) const;
};

}  // namespace raptor
