// The messages that are taken as odometry.
#pragma once

#include <geometry_msgs/PoseStamped.h>
#include <geometry_msgs/PoseWithCovarianceStamped.h>
#include <nav_msgs/Odometry.h>

#include "raptor/common/sensors.h"
#include "raptor/ros_io/any_of.h"

namespace raptor {

using AnyOdometry =
    AnyOf<nav_msgs::Odometry, geometry_msgs::PoseStamped, geometry_msgs::PoseWithCovarianceStamped>;
constexpr const char* kOdometryTypes = "nav_msgs/Odometry, or a PoseStamped or PoseWithCovarianceStamped";

template <class Point>
Vec3 vectorOf(const Point& point) {
  return {point.x, point.y, point.z};
}

/// A quaternion that is far from unit length gives a rotation of zeros, which OdometryFilter refuses.
inline Mat3 rotationOf(const geometry_msgs::Quaternion& q) {
  const Eigen::Quaterniond turn(q.w, q.x, q.y, q.z);
  return std::abs(turn.norm() - 1) < 0.1 ? turn.normalized().toRotationMatrix() : Mat3::Zero();
}

inline Pose poseOf(const geometry_msgs::Pose& pose) {
  return {rotationOf(pose.orientation), vectorOf(pose.position)};
}

/// As it was sent, in the estimator's own axes.
struct SentOdometry {
  Odometry odometry;
  std::string world_frame;
  std::string body_frame;
};

inline SentOdometry odometryOf(const nav_msgs::Odometry& message) {
  return {{message.header.stamp.toSec(), poseOf(message.pose.pose), vectorOf(message.twist.twist.linear)},
          message.header.frame_id,
          message.child_frame_id};
}

/// A pose names no body frame, so it is taken to be the usual one.
inline SentOdometry odometryOf(const std_msgs::Header& header, const geometry_msgs::Pose& pose) {
  return {{header.stamp.toSec(), poseOf(pose), Vec3::Zero(), false}, header.frame_id, "base_link"};
}
inline SentOdometry odometryOf(const geometry_msgs::PoseStamped& message) {
  return odometryOf(message.header, message.pose);
}
inline SentOdometry odometryOf(const geometry_msgs::PoseWithCovarianceStamped& message) {
  return odometryOf(message.header, message.pose.pose);
}

}  // namespace raptor
