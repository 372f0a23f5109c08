#include "raptor/nodes/sensor_outputs.h"

#include <ros/ros.h>

#include "raptor/ros_io/camera_info.h"
#include "raptor/ros_io/message_reader.h"

namespace raptor {

geometry_msgs::TransformStamped linkOf(const std_msgs::Header& header, const std::string& child,
                                       const Pose& pose) {
  geometry_msgs::TransformStamped link;
  link.header = header;
  link.child_frame_id = child;
  put(link.transform.translation, pose.position);
  putRotation(link.transform.rotation, pose.rotation);
  return link;
}

SensorOutputs::SensorOutputs(NodeSetup& setup, const World& world, SimulatorSettings simulator, uint64_t seed)
    : settings_(setup.settings()),
      world_(world),
      simulator_(std::move(simulator)),
      seed_(seed),
      mounts_(setup.node().advertise<tf2_msgs::TFMessage>("/tf_static", 1, true)) {
  tf2_msgs::TFMessage mounts;
  for (int sensor = 0; sensor < kSensorCount; ++sensor) {
    if (!isEnabled(settings_, sensor)) continue;
    mounts.transforms.push_back(
        linkOf(headerOf(ros::Time::now(), bodyFrame()), frameOf(sensor), mountOfSensor(settings_, sensor)));
    const std::string& topic = topicOf(settings_, sensor);
    if (sensor == kLidar) {
      frames_[kLidar] = setup.node().advertise<sensor_msgs::PointCloud2>(topic, 2);
    } else {
      frames_.at(sensor) = setup.node().advertise<sensor_msgs::Image>(topic, 2);
      infos_.at(sensor) = setup.node().advertise<sensor_msgs::CameraInfo>(
          sensor == 0 ? settings_.ros.camera_info_topic : cameraInfoTopicOf(topic), 2);
    }
  }
  mounts_.publish(mounts);
  thread_ = std::thread([this] { run(); });
}

SensorOutputs::~SensorOutputs() {
  is_ending_ = true;
  thread_.join();
}

void SensorOutputs::moveTo(const Viewpoint& viewpoint) {
  const std::lock_guard lock(mutex_);
  viewpoint_ = viewpoint;
}

std::optional<DepthFrame> SensorOutputs::takeImage() {
  const std::lock_guard lock(mutex_);
  return std::exchange(image_, std::nullopt);
}

/// A name that the settings give is taken as it is.
std::string SensorOutputs::frameOf(int sensor) const {
  const std::string name = frameOfSensor(settings_, sensor);
  return name == settings_.lidar.frame ? name : NodeSetup::ownName(name);
}

void SensorOutputs::run() {
  const std::unique_ptr<Renderer> renderer = makeRenderer(world_);
  ROS_INFO_STREAM("depth is rendered by: " << renderer->description());
  SimulatedRig rig(simulator_, settings_, seed_);
  std::deque<std::vector<DepthFrame>> exposed;
  for (ros::WallRate rate(SimulatedRig::kFrameRate); !is_ending_; rate.sleep()) {
    std::unique_lock lock(mutex_);
    const auto [stamp, time, walking_time, body] = viewpoint_;
    lock.unlock();
    if (stamp.isZero()) continue;
    renderer->time = walking_time;
    for (DepthFrame& image : exposed.emplace_back(rig.takeImages(*renderer, time, body)))
      image.stamp += stamp.toSec() - time;
    for (;
         static_cast<double>(exposed.size()) > std::round(simulator_.camera.delay * SimulatedRig::kFrameRate);
         exposed.pop_front()) {
      for (DepthFrame& image : exposed.front()) {
        publishImage(image);
        const std::lock_guard guard(mutex_);
        if (image.sensor == 0) image_ = std::move(image);
      }
    }
    if (const auto cloud = rig.scan(*renderer, time, stamp.toSec(), body)) publishCloud(*cloud);
  }
}

void SensorOutputs::publishCloud(const CloudFrame& cloud) const {
  std::vector<float> values;
  for (size_t i = 0; i < cloud.points.size(); ++i) {
    const Eigen::Vector3f& point = cloud.points[i];
    values.insert(values.end(), {point.x(), point.y(), point.z(), cloud.times[i]});
  }
  frames_[kLidar].publish(cloudMessage(headerOf(ros::Time(cloud.stamp), frameOf(kLidar)), values, "time"));
}

void SensorOutputs::publishImage(const DepthFrame& frame) const {
  const Camera& camera = frame.camera;
  sensor_msgs::CameraInfo info;
  sensor_msgs::Image image;
  image.header = info.header = headerOf(ros::Time(frame.stamp), frameOf(frame.sensor));
  image.width = info.width = camera.width;
  image.height = info.height = camera.height;
  info.distortion_model = "plumb_bob";
  info.D.resize(5);
  info.K = {camera.fx, 0, camera.cx, 0, camera.fy, camera.cy, 0, 0, 1};
  info.R = {1, 0, 0, 0, 1, 0, 0, 0, 1};
  info.P = {camera.fx, 0, camera.cx, 0, 0, camera.fy, camera.cy, 0, 0, 0, 1, 0};
  image.encoding = "16UC1";
  image.step = 2 * camera.width;
  const auto* const bytes = reinterpret_cast<const uint8_t*>(frame.millimetres.data());
  image.data.assign(bytes, bytes + 2 * frame.millimetres.size());
  infos_.at(frame.sensor).publish(info);
  frames_.at(frame.sensor).publish(image);
}

}  // namespace raptor
