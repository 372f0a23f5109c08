#include "raptor/plan_env/map/frame_placer.h"

#include <algorithm>

#include "raptor/common/input_error.h"
#include "raptor/common/mount.h"
#include "raptor/common/text.h"
#include "raptor/plan_env/depth/depth_cells.h"

namespace raptor {
namespace {

bool isNamedLikeAWorld(const std::string& frame) {
  const std::string name = frame.substr(frame.rfind('/') + 1);
  return name == "world" || name == "map" || name == "odom" || name == "camera_init";
}

}  // namespace

void scaleDepths(std::vector<uint16_t>& millimetres, double scale) {
  for (uint16_t& depth : millimetres) {
    if (isSurface(depth))
      depth =
          static_cast<uint16_t>(std::clamp<double>(std::round(depth * scale), 1, DepthFrame::kOutOfRange));
  }
}

Odometry ofAirframe(Odometry odometry, const VehicleSettings& vehicle) {
  const Pose mount = odometryMount(vehicle);
  odometry.pose = odometry.pose * mount.inverse();
  if (vehicle.twist_frame == "body") odometry.velocity = mount * odometry.velocity;
  return odometry;
}

bool FramePlacer::place(Odometry& odometry, const std::string& world_frame, const std::string& body_frame) {
  odometry = ofAirframe(odometry, settings_.vehicle);
  const OdometryFilter::Verdict verdict = filter_.add(odometry);
  has_odometry_ = true;
  world_frame_ = frameName(world_frame);
  body_frame_ = frameName(body_frame);
  if (settings_.sensor.mount == "pose" && verdict.isBelieved()) {
    poses_.add(odometry);
    matchCameraPose();
  }
  return verdict.beginsAnew();
}

void FramePlacer::addCameraPose(double stamp, const Pose& pose) {
  constexpr size_t kLongestWait = 10;
  if (!pose.isRigid() || !pose.position.allFinite()) return;
  camera_poses_.emplace_back(stamp, pose);
  if (camera_poses_.size() > kLongestWait) camera_poses_.pop_front();
  matchCameraPose();
}

void FramePlacer::matchCameraPose() {
  for (const auto& [stamp, camera] : camera_poses_) {
    if (const auto body = poses_.at(stamp)) mount_from_pose_ = body->inverse() * camera;
  }
}

void FramePlacer::place(DepthFrame& image, const std::string& frame) const {
  const SensorSettings& sensor = cameraSettings(settings_, image.sensor);
  image.mount = cameraMount(sensor);
  if (sensor.mount == "pose") {
    if (!mount_from_pose_) throw InputError("no camera pose has arrived that matches the odometry's stamps");
    image.mount = *mount_from_pose_;
  } else if (sensor.mount == "tf") {
    const auto looks_up = [&] { return image.mount.rotation(2, 2) > 0.95; };
    const bool may_look_up = looks_up() || frame.find("optical") != std::string::npos;
    image.mount = mountFromTf(frameName(frame), image.stamp);
    if (looks_up() && !may_look_up) {
      throw InputError("by tf the camera looks straight up: " + quote(frame) +
                       " is not an optical frame (right, down, forward); if it does look up, set " +
                       groupOf(image.sensor) + ".pitch to -1.5708");
    }
  }
  image.stamp += sensor.time_offset;
  if (sensor.depth_scale != 1) scaleDepths(image.millimetres, sensor.depth_scale);
}

void FramePlacer::place(CloudFrame& cloud, const std::string& frame) const {
  if (!has_odometry_) throw InputError("no odometry has arrived");
  const std::string name = frameName(frame);
  cloud.mount = lidarMount(settings_.lidar);
  cloud.in_world = isWorld(name);
  if (cloud.in_world) return cloud.times.clear();  // whoever put it there has allowed for them
  const auto unknown = [&] {
    return InputError("the cloud is in " + quote(name) + ", which is not the odometry's frame " +
                      quote(world_frame_) + ", its body's or lidar.frame");
  };
  if (isNamedLikeAWorld(name) && name != frameName(settings_.lidar.frame)) throw unknown();
  if (name == body_frame_) {
    const Pose to_lidar = cloud.mount.inverse() * odometryMount(settings_.vehicle);
    for (Eigen::Vector3f& point : cloud.points) {
      if (!point.isZero()) point = (to_lidar * Vec3(point.cast<double>())).cast<float>();
    }
  } else if (settings_.sensor.mount == "tf") {
    cloud.mount = mountFromTf(name, cloud.stamp);
  } else if (settings_.lidar.frame != "auto" && name != frameName(settings_.lidar.frame)) {
    throw unknown();
  }
  cloud.stamp += settings_.lidar.time_offset;
}

Pose FramePlacer::mountFromTf(const std::string& frame, double stamp) const {
  if (!has_odometry_) throw InputError("no odometry has arrived");
  if (body_frame_.empty() || body_frame_ == world_frame_) {
    throw InputError(
        "the odometry names no body frame to look up a transform from; use sensor.mount: settings");
  }
  return odometryMount(settings_.vehicle) * lookUp(body_frame_, frame, stamp);
}

/// A sensor on a gimbal needs the transform of its own stamp. One that is a moment older, or that is fixed,
/// will do; and so will any while it stands still, as one that is published now and then does.
Pose FramePlacer::lookUp(const std::string& parent, const std::string& child,
                         std::optional<double> stamp) const {
  constexpr double kMoment = 0.05;  // s
  if (parent == child) return {};
  if (const auto exact = lookup_(parent, child, stamp)) return exact->pose;
  const auto newest = stamp ? lookup_(parent, child, std::nullopt) : std::nullopt;
  if (!newest) throw InputError("tf has no transform from " + quote(parent) + " to " + quote(child));
  const auto before = lookup_(parent, child, newest->stamp - kMoment);
  const bool turns = before && !before->pose.rotation.isApprox(newest->pose.rotation, 1e-3);
  if (!turns || std::abs(*stamp - newest->stamp) < kMoment) return newest->pose;
  throw InputError("tf's transform to " + quote(child) + " moves, and does not reach the frame's stamp");
}

bool FramePlacer::isWorld(const std::string& frame) const {
  const std::vector<std::string> same = parseRow("", settings_.ros.same_frames).words;
  return frame == world_frame_ || std::any_of(same.begin(), same.end(), [&](const std::string& name) {
           return frameName(name) == frame;
         });
}

Pose FramePlacer::toWorld(const std::string& frame) const {
  if (frame.empty() || world_frame_.empty() || isWorld(frameName(frame))) return {};
  return lookUp(world_frame_, frameName(frame), std::nullopt);
}

}  // namespace raptor
