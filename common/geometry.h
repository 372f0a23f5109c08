// The geometric vocabulary. The world's z is up; a body's axes are forward, left, up; units are SI.
#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <cmath>
#include <limits>

namespace raptor {

template <int Dim>
using Vec = Eigen::Matrix<double, Dim, 1>;
using Vec3 = Vec<3>;
using Mat3 = Eigen::Matrix3d;
using Box = Eigen::AlignedBox3d;

constexpr double kPi = 3.14159265358979323846;
constexpr double kGravity = 9.81;
constexpr double kInfinity = std::numeric_limits<double>::infinity();
/// No place may lie further from the origin, in metres. That keeps voxel indices within an int.
constexpr double kFarthestPlace = 1e7;

/// Maps points of a child frame into its parent.
struct Pose {
  Mat3 rotation = Mat3::Identity();
  Vec3 position = Vec3::Zero();

  Vec3 operator*(const Vec3& point) const { return rotation * point + position; }
  Pose operator*(const Pose& child) const { return {rotation * child.rotation, *this * child.position}; }
  Pose inverse() const { return {rotation.transpose(), -(rotation.transpose() * position)}; }
  /// Whether `rotation` keeps lengths and angles. False if it is not finite.
  bool isRigid() const { return (rotation * rotation.transpose() - Mat3::Identity()).norm() < 1e-3; }
};

constexpr double square(double x) { return x * x; }

/// The same angle in [-pi, pi].
inline double wrapAngle(double angle) { return std::remainder(angle, 2 * kPi); }

/// The yaw at which a body faces along `direction`.
inline double bearing(const Vec3& direction) { return std::atan2(direction.y(), direction.x()); }

/// The level unit vector that a body at `yaw` faces along.
inline Vec3 heading(double yaw) { return {std::cos(yaw), std::sin(yaw), 0}; }

/// Roll about x, then pitch about y (positive looks down), then yaw about z.
inline Mat3 rotationFromAngles(double roll, double pitch, double yaw) {
  return (Eigen::AngleAxisd(yaw, Vec3::UnitZ()) * Eigen::AngleAxisd(pitch, Vec3::UnitY()) *
          Eigen::AngleAxisd(roll, Vec3::UnitX()))
      .toRotationMatrix();
}

/// The turn about the vertical that best takes one attitude to another.
inline double yawBetween(const Mat3& from, const Mat3& to) {
  const Mat3 turn = to * from.transpose();
  return std::atan2(turn(1, 0) - turn(0, 1), turn(0, 0) + turn(1, 1));
}

/// `vector`, shortened to `limit` if it is longer.
template <int Dim>
Vec<Dim> clampNorm(const Vec<Dim>& vector, double limit) {
  const double norm = vector.norm();
  return norm > limit ? Vec<Dim>(vector * (limit / norm)) : vector;
}

}  // namespace raptor
