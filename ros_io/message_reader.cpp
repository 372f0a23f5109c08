#include "raptor/ros_io/message_reader.h"

#include <tf2/exceptions.h>

#include <cstring>

#include "raptor/common/input_error.h"
#include "raptor/common/mount.h"
#include "raptor/common/text.h"
#include "raptor/ros_io/camera_info.h"

namespace raptor {
namespace {

std::string_view bytesOf(const std::vector<uint8_t>& data) {
  return {reinterpret_cast<const char*>(data.data()), data.size()};
}

Mat3 rotationOf(const geometry_msgs::Quaternion& q) {
  const Eigen::Quaterniond turn(q.w, q.x, q.y, q.z);
  return std::abs(turn.norm() - 1) < 0.1 ? turn.normalized().toRotationMatrix() : Mat3::Zero();
}

bool isNamedLikeAWorld(const std::string& frame) {
  const std::string name = frame.substr(frame.rfind('/') + 1);
  return name == "world" || name == "map" || name == "odom" || name == "camera_init";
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

Odometry odometryOf(const nav_msgs::Odometry& message, const VehicleSettings& vehicle) {
  const Pose mount = odometryMount(vehicle);
  const Vec3 twist = vectorOf(message.twist.twist.linear);
  return {message.header.stamp.toSec(), poseOf(message.pose.pose) * mount.inverse(),
          vehicle.twist_frame == "body" ? mount * twist : twist};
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
  Odometry odometry = odometryOf(message, settings_.vehicle);
  const OdometryFilter::Verdict verdict = filter_.add(odometry);
  if (verdict.beginsAnew()) transforms_.clear();
  has_odometry_ = true;
  world_frame_ = frameName(message.header.frame_id);
  body_frame_ = frameName(message.child_frame_id);
  if (settings_.sensor.mount == "pose" && verdict.isBelieved()) {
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
  const SensorSettings& sensor = settings_.sensor;
  if (!info_ && sensor.fx == 0) throw InputError("no CameraInfo has arrived, and sensor.fx is not set");
  const bool is_rectified = settings_.ros.depth_topic.find("rect") != std::string::npos;
  const Camera camera = sensor.fx > 0
                            ? Camera{image.width, image.height, sensor.fx, sensor.fy, sensor.cx, sensor.cy}
                            : cameraOf(*info_, image.width, image.height, is_rectified);
  DepthFrame frame{header.stamp.toSec() + sensor.time_offset, camera, cameraMount(sensor),
                   std::move(image.millimetres)};
  if (settings_.sensor.mount == "pose") {
    if (!mount_from_pose_) throw InputError("no camera pose has arrived that matches the odometry's stamps");
    frame.mount = *mount_from_pose_;
  } else if (settings_.sensor.mount == "tf") {
    frame.mount = mountFromTf(frameName(header.frame_id), header.stamp);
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
  CloudFrame frame{cloud.header.stamp.toSec(), lidarMount(settings_.lidar), isWorld(name), pointsOf(cloud)};
  if (frame.in_world) return frame;
  const auto unknown = [&] {
    return InputError("the cloud is in " + quote(name) + ", which is not the odometry's frame " +
                      quote(world_frame_) + ", its body's or lidar.frame");
  };
  if (isNamedLikeAWorld(name) && name != frameName(settings_.lidar.frame)) throw unknown();
  if (name == body_frame_) {
    const Pose to_lidar = frame.mount.inverse() * odometryMount(settings_.vehicle);
    for (Eigen::Vector3f& point : frame.points) point = (to_lidar * Vec3(point.cast<double>())).cast<float>();
  } else if (settings_.sensor.mount == "tf") {
    frame.mount = mountFromTf(name, cloud.header.stamp);
  } else if (settings_.lidar.frame != "auto" && name != frameName(settings_.lidar.frame)) {
    throw unknown();
  }
  return frame;
}

Pose MessageReader::mountFromTf(const std::string& frame, const ros::Time& stamp) const {
  if (!has_odometry_) throw InputError("no odometry has arrived");
  if (body_frame_.empty() || body_frame_ == world_frame_) {
    throw InputError(
        "the odometry names no body frame to look up a transform from; use sensor.mount: settings");
  }
  return odometryMount(settings_.vehicle) * lookUp(body_frame_, frame, stamp);
}

/// A sensor on a gimbal needs the transform of its own stamp. One that is a moment older, or that is fixed,
/// will do; and so will any while it stands still, as one that is published now and then does.
Pose MessageReader::lookUp(const std::string& parent, const std::string& child,
                           const ros::Time& stamp) const {
  constexpr double kMoment = 0.05;  // s
  if (parent == child) return {};
  try {
    const auto at = [&](const ros::Time& time) {
      const auto link = transforms_.lookupTransform(parent, child, time);
      return std::pair(Pose{rotationOf(link.transform.rotation), vectorOf(link.transform.translation)},
                       link.header.stamp);
    };
    if (!child.empty() && transforms_.canTransform(parent, child, stamp)) return at(stamp).first;
    if (!child.empty() && transforms_.canTransform(parent, child, ros::Time(0))) {
      const auto [newest, newest_stamp] = at(ros::Time(0));
      const ros::Time before(std::max(newest_stamp.toSec() - kMoment, 0.0));
      const bool turns = transforms_.canTransform(parent, child, before) &&
                         !at(before).first.rotation.isApprox(newest.rotation, 1e-3);
      if (!turns || std::abs((stamp - newest_stamp).toSec()) < kMoment) return newest;
      throw InputError("tf's transform to " + quote(child) + " moves, and does not reach the frame's stamp");
    }
  } catch (const tf2::TransformException&) {  // reported below, like any other that is missing
  }
  throw InputError("tf has no transform from " + quote(parent) + " to " + quote(child));
}

bool MessageReader::isWorld(const std::string& frame) const {
  const std::vector<std::string> same = parseRow("", settings_.ros.same_frames).words;
  return frame == world_frame_ || std::any_of(same.begin(), same.end(), [&](const std::string& name) {
           return frameName(name) == frame;
         });
}

Pose MessageReader::toWorld(const std::string& frame) const {
  if (frame.empty() || world_frame_.empty() || isWorld(frameName(frame))) return {};
  return lookUp(world_frame_, frameName(frame));
}

}  // namespace raptor
