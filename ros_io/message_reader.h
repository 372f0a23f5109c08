#pragma once

#include <geometry_msgs/PoseStamped.h>
#include <nav_msgs/Odometry.h>
#include <sensor_msgs/CameraInfo.h>
#include <sensor_msgs/CompressedImage.h>
#include <sensor_msgs/Image.h>
#include <sensor_msgs/PointCloud2.h>
#include <tf2/buffer_core.h>
#include <tf2_msgs/TFMessage.h>

#include "raptor/common/settings.h"
#include "raptor/plan_env/depth/depth_decoding.h"
#include "raptor/vehicle/odometry_filter.h"
#include "raptor/vehicle/pose_history.h"

namespace raptor {

template <class Point>
Vec3 vectorOf(const Point& point) {
  return {point.x, point.y, point.z};
}

/// A quaternion that is far from unit length gives a rotation of zeros, which OdometryFilter refuses.
Pose poseOf(const geometry_msgs::Pose& pose);

/// Without a leading slash, as tf2 wants it.
inline std::string frameName(const std::string& name) { return name.substr(name.rfind('/', 0) == 0 ? 1 : 0); }

/// Of the airframe, however the odometry's own axes are turned on it.
Odometry odometryOf(const nav_msgs::Odometry& message, const VehicleSettings& vehicle);

/// Turns ROS messages, live or from a bag, into the planner's inputs. It remembers what frames need beside
/// their pixels: the intrinsics, the transforms and the odometry's frames. It needs no ROS master.
class MessageReader {
 public:
  explicit MessageReader(const Settings& settings) : settings_(settings) {}

  void addTransforms(const tf2_msgs::TFMessage& message, bool is_static);
  void addCameraInfo(const sensor_msgs::CameraInfo& info) { info_ = info; }
  /// The optical frame in the world, as Fast-Planner takes it. With the odometry, it gives the mount.
  void addCameraPose(const ros::Time& stamp, const geometry_msgs::Pose& pose);

  Odometry read(const nav_msgs::Odometry& message);
  /// These throw InputError for a message that is malformed, or cannot be placed.
  DepthFrame read(const sensor_msgs::Image& image) const;
  DepthFrame read(const sensor_msgs::CompressedImage& image) const;
  CloudFrame read(const sensor_msgs::PointCloud2& cloud) const;
  /// Takes `frame` to the odometry's. An empty name stands for the odometry's.
  Pose toWorld(const std::string& frame) const;

  /// The odometry's frame; "world" until there is any.
  std::string worldFrame() const { return world_frame_.empty() ? "world" : world_frame_; }

 private:
  DepthFrame frameOf(const std_msgs::Header& header, DepthImage image) const;
  Pose mountFromTf(const std::string& frame, const ros::Time& stamp) const;
  Pose lookUp(const std::string& parent, const std::string& child, const ros::Time& stamp = {}) const;
  bool isWorld(const std::string& frame) const;
  void matchCameraPose();

  Settings settings_;
  tf2::BufferCore transforms_;
  std::optional<sensor_msgs::CameraInfo> info_;
  bool has_odometry_ = false;
  std::string world_frame_;
  std::string body_frame_;
  OdometryFilter filter_{"none"};
  PoseHistory poses_;
  std::deque<std::pair<double, Pose>> camera_poses_;  ///< waiting for the odometry to reach them
  std::optional<Pose> mount_from_pose_;
};

}  // namespace raptor
