#include "raptor/ros_io/message_reader.h"

#include <tf2/exceptions.h>

#include <cstring>

#include "raptor/common/input_error.h"
#include "raptor/common/mount.h"
#include "raptor/common/text.h"

namespace raptor {
namespace {

std::string_view bytesOf(const std::vector<uint8_t>& data) {
  return {reinterpret_cast<const char*>(data.data()), data.size()};
}

Mat3 rotationOf(const geometry_msgs::Quaternion& q) {
  const Eigen::Quaterniond turn(q.w, q.x, q.y, q.z);
  return std::abs(turn.norm() - 1) < 0.1 ? turn.normalized().toRotationMatrix() : Mat3::Zero();
}

/// The intrinsics for an image that may have been scaled since they were published.
Camera cameraOf(const sensor_msgs::CameraInfo& info, int width, int height) {
  const double across = info.width == 0 ? 1 : static_cast<double>(width) / info.width;
  const double down = info.height == 0 ? 1 : static_cast<double>(height) / info.height;
  if (std::abs(across / down - 1) > 0.02) {
    throw InputError("the CameraInfo is for " + std::to_string(info.width) + "x" +
                     std::to_string(info.height) + ", but the depth image is " + std::to_string(width) + "x" +
                     std::to_string(height));
  }
  return {width,
          height,
          info.K[0] * across,
          info.K[4] * down,
          (info.K[2] + 0.5) * across - 0.5,
          (info.K[5] + 0.5) * down - 0.5};
}

std::vector<Eigen::Vector3f> pointsOf(const sensor_msgs::PointCloud2& cloud) {
  std::array<std::pair<size_t, size_t>, 3> spans{};  // the offset and size of x, y and z
  for (const sensor_msgs::PointField& field : cloud.fields) {
    if (field.name != "x" && field.name != "y" && field.name != "z") continue;
    const bool single = field.datatype == sensor_msgs::PointField::FLOAT32;
    if (single || field.datatype == sensor_msgs::PointField::FLOAT64) {
      spans.at(field.name[0] - 'x') = {field.offset, single ? 4 : 8};
    }
  }
  for (const auto& [offset, size] : spans) {
    if (size == 0 || offset + size > cloud.point_step) throw InputError("the cloud has no real x, y and z");
  }
  const size_t row_bytes = size_t{cloud.width} * cloud.point_step;
  const size_t step = std::max<size_t>(row_bytes, cloud.height > 1 ? cloud.row_step : 0);
  if (step == 0 || cloud.height == 0) return {};
  if (cloud.data.size() / step < cloud.height)
    throw InputError("the cloud's data is shorter than its size says");

  std::vector<Eigen::Vector3f> points;
  points.reserve(size_t{cloud.width} * cloud.height);
  for (size_t row = 0; row < cloud.height; ++row) {
    for (size_t at = row * step; at < row * step + row_bytes; at += cloud.point_step) {
      Eigen::Vector3f& point = points.emplace_back();
      for (int axis = 0; axis < 3; ++axis) {
        const auto [offset, size] = spans[axis];
        std::array<uint8_t, 8> bytes{};
        std::copy_n(&cloud.data[at + offset], size, bytes.begin());
        if (cloud.is_bigendian != 0) std::reverse(bytes.begin(), bytes.begin() + size);
        double wide = 0;
        std::memcpy(size == 4 ? static_cast<void*>(&point[axis]) : &wide, bytes.data(), size);
        if (size == 8) point[axis] = static_cast<float>(wide);
      }
    }
  }
  return points;
}

}  // namespace

Pose poseOf(const geometry_msgs::Pose& pose) {
  return {rotationOf(pose.orientation), vectorOf(pose.position)};
}

void MessageReader::addTransforms(const tf2_msgs::TFMessage& message, bool is_static) {
  for (const auto& transform : message.transforms) transforms_.setTransform(transform, "raptor", is_static);
}

void MessageReader::addCameraPose(const ros::Time& stamp, const geometry_msgs::Pose& pose) {
  constexpr size_t kLongestWait = 10;
  if (poseOf(pose).rotation.isZero()) return;
  camera_poses_.emplace_back(stamp.toSec(), poseOf(pose));
  if (camera_poses_.size() > kLongestWait) camera_poses_.pop_front();
  matchCameraPose();
}

void MessageReader::matchCameraPose() {
  for (const auto& [stamp, camera] : camera_poses_) {
    if (const auto body = poses_.at(stamp)) mount_from_pose_ = body->inverse() * camera;
  }
}

Odometry MessageReader::read(const nav_msgs::Odometry& message) {
  Odometry odometry = odometryOf(message);
  if (odometry.stamp < odometry_stamp_ - 1) transforms_.clear();  // a bag has started again
  odometry_stamp_ = odometry.stamp;
  has_odometry_ = true;
  world_frame_ = frameName(message.header.frame_id);
  body_frame_ = frameName(message.child_frame_id);
  if (settings_.sensor.mount == "pose") {
    poses_.add(odometry);
    matchCameraPose();
  }
  return odometry;
}

DepthFrame MessageReader::read(const sensor_msgs::Image& image) const {
  return frameOf(image.header, decodeRaw({image.width, image.height, image.step, image.encoding,
                                          image.is_bigendian != 0, bytesOf(image.data)}));
}

DepthFrame MessageReader::read(const sensor_msgs::CompressedImage& image) const {
  return frameOf(image.header, decodeCompressedDepth(image.format, bytesOf(image.data)));
}

DepthFrame MessageReader::frameOf(const std_msgs::Header& header, DepthImage image) const {
  if (!info_) throw InputError("no CameraInfo has arrived");
  DepthFrame frame{header.stamp.toSec(), cameraOf(*info_, image.width, image.height),
                   cameraMount(settings_.sensor), std::move(image.millimetres)};
  if (settings_.sensor.mount == "pose") {
    if (!mount_from_pose_) throw InputError("no camera pose has arrived that matches the odometry's stamps");
    frame.mount = *mount_from_pose_;
  } else if (settings_.sensor.mount == "tf") {
    frame.mount = mountFromTf(frameName(header.frame_id));
    if (frame.mount.rotation(2, 2) > 0.95) {
      throw InputError("by tf the camera looks straight up: " + quote(header.frame_id) +
                       " is not an optical frame (right, down, forward)");
    }
  }
  return frame;
}

CloudFrame MessageReader::read(const sensor_msgs::PointCloud2& cloud) const {
  if (!has_odometry_) throw InputError("no odometry has arrived");
  const std::string name = frameName(cloud.header.frame_id);
  CloudFrame frame{cloud.header.stamp.toSec(), lidarMount(settings_.lidar), name == world_frame_,
                   pointsOf(cloud)};
  if (frame.in_world) return frame;
  if (name == body_frame_) {
    const Pose to_lidar = frame.mount.inverse();
    for (Eigen::Vector3f& point : frame.points) point = (to_lidar * Vec3(point.cast<double>())).cast<float>();
  } else if (settings_.sensor.mount == "tf") {
    frame.mount = mountFromTf(name);
  }
  return frame;
}

Pose MessageReader::mountFromTf(const std::string& frame) const {
  if (!has_odometry_) throw InputError("no odometry has arrived");
  if (body_frame_.empty() || body_frame_ == world_frame_) {
    throw InputError(
        "the odometry names no body frame to look up a transform from; use sensor.mount: settings");
  }
  return lookUp(body_frame_, frame);
}

Pose MessageReader::lookUp(const std::string& parent, const std::string& child) const {
  if (parent == child) return {};
  try {
    if (!child.empty() && transforms_.canTransform(parent, child, ros::Time(0))) {
      const auto transform = transforms_.lookupTransform(parent, child, ros::Time(0)).transform;
      return {rotationOf(transform.rotation), vectorOf(transform.translation)};
    }
  } catch (const tf2::TransformException&) {  // reported below, like any other that is missing
  }
  throw InputError("tf has no transform from " + quote(parent) + " to " + quote(child));
}

Vec3 MessageReader::toWorld(const Vec3& point, const std::string& frame) const {
  return frame.empty() || world_frame_.empty() ? point : lookUp(world_frame_, frameName(frame)) * point;
}

}  // namespace raptor
