#pragma once

#include <sensor_msgs/CameraInfo.h>
#include <sensor_msgs/CompressedImage.h>
#include <sensor_msgs/Image.h>
#include <sensor_msgs/PointCloud2.h>
#include <tf2/buffer_core.h>
#include <tf2_msgs/TFMessage.h>

#include "raptor/plan_env/depth/depth_decoding.h"
#include "raptor/plan_env/map/frame_placer.h"
#include "raptor/ros_io/odometry_messages.h"

namespace raptor {

/// Turns ROS messages, live or from a bag, into the planner's inputs. It remembers what frames need beside
/// their pixels: the intrinsics and the transforms. It needs no ROS master.
class MessageReader {
 public:
  explicit MessageReader(const Settings& settings);
  MessageReader(const MessageReader&) = delete;
  MessageReader& operator=(const MessageReader&) = delete;

  void addTransforms(const tf2_msgs::TFMessage& message, bool is_static);
  void addCameraInfo(const sensor_msgs::CameraInfo& info, int camera = 0) { infos_.at(camera) = info; }
  void addCameraPose(double stamp, const Pose& pose) { placer_.addCameraPose(stamp, pose); }

  Odometry read(const SentOdometry& sent);
  /// These throw InputError for a message that is malformed, or cannot be placed.
  DepthFrame read(const sensor_msgs::Image& image, int camera = 0) const;
  DepthFrame read(const sensor_msgs::CompressedImage& image, int camera = 0) const;
  CloudFrame read(const sensor_msgs::PointCloud2& cloud) const;

  /// As in FramePlacer.
  Pose toWorld(const std::string& frame) const { return placer_.toWorld(frame); }
  std::string worldFrame() const { return placer_.worldFrame(); }

 private:
  DepthFrame frameOf(const std_msgs::Header& header, DepthImage image, int camera) const;
  Camera intrinsicsOf(const std_msgs::Header& header, const DepthImage& image, int camera) const;
  std::optional<FramePlacer::Transform> lookUp(const std::string& parent, const std::string& child,
                                               std::optional<double> stamp) const;

  Settings settings_;
  tf2::BufferCore transforms_;
  FramePlacer placer_;
  std::array<std::optional<sensor_msgs::CameraInfo>, kCameraCount> infos_;
};

/// For a topic whose `type` is not the `expected` one: that, and what to do about it.
std::string describeWrongType(const std::string& topic, const std::string& type, const std::string& expected);

}  // namespace raptor
