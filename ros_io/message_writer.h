// From the core's types to ROS messages.
#pragma once

#include <sensor_msgs/PointCloud2.h>
#include <std_msgs/Header.h>

#include "raptor/common/geometry.h"

namespace raptor {

/// `values` holds x, y and z for each point, and then a `fourth` field, if that is named.
sensor_msgs::PointCloud2 cloudMessage(const std_msgs::Header& header, const std::vector<float>& values,
                                      const char* fourth);
sensor_msgs::PointCloud2 cloudMessage(const std_msgs::Header& header, const std::vector<Vec3>& points);

std_msgs::Header headerOf(const ros::Time& stamp, const std::string& frame);

template <class Point>
void put(Point& out, const Vec3& vector) {
  out.x = vector.x();
  out.y = vector.y();
  out.z = vector.z();
}

template <class Quaternion>
void putRotation(Quaternion& out, const Mat3& rotation) {
  const Eigen::Quaterniond turn(rotation);
  put(out, turn.vec());
  out.w = turn.w();
}

}  // namespace raptor
