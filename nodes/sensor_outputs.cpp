#include "raptor/nodes/sensor_outputs.h"

#include <ros/ros.h>

#include "raptor/common/mount.h"
#include "raptor/ros_io/message_reader.h"

namespace raptor {
namespace {

constexpr double kFrameRate = 30;  // Hz
constexpr const char* kCameraFrame = "camera_depth_optical_frame";
constexpr const char* kLidarFrame = "lidar";

}  // namespace

geometry_msgs::TransformStamped linkOf(const std_msgs::Header& header, const char* child, const Pose& pose) {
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
      mounts_(setup.node().advertise<tf2_msgs::TFMessage>("/tf_static", 1, true)),
      images_(setup.node().advertise<sensor_msgs::Image>(settings_.ros.depth_topic, 2)),
      infos_(setup.node().advertise<sensor_msgs::CameraInfo>(settings_.ros.camera_info_topic, 2)),
      clouds_(setup.node().advertise<sensor_msgs::PointCloud2>(settings_.ros.cloud_topic, 2)) {
  tf2_msgs::TFMessage mounts;
  const std_msgs::Header body = headerOf(ros::Time::now(), kBodyFrame);
  mounts.transforms = {linkOf(body, kCameraFrame, cameraMount(settings_.sensor)),
                       linkOf(body, kLidarFrame, lidarMount(settings_.lidar))};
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

void SensorOutputs::run() {
  const std::unique_ptr<Renderer> renderer = makeRenderer(world_);
  ROS_INFO_STREAM("depth is rendered by: " << renderer->description());
  SimulatedCamera camera(simulator_.camera, settings_.sensor, seed_);
  Random random(seed_);
  std::deque<std::pair<ros::Time, DepthFrame>> exposed;
  ros::WallRate rate(kFrameRate);
  for (int frame = 0; !is_ending_; ++frame, rate.sleep()) {
    std::unique_lock lock(mutex_);
    const auto [stamp, time, walking_time, body] = viewpoint_;
    lock.unlock();
    if (stamp.isZero()) continue;
    renderer->time = walking_time;
    if (simulator_.hasCamera()) exposed.emplace_back(stamp, camera.capture(*renderer, time, body));
    for (; static_cast<double>(exposed.size()) > std::round(simulator_.camera.delay * kFrameRate);
         exposed.pop_front()) {
      publishImage(exposed.front().second,
                   exposed.front().first + ros::Duration(simulator_.camera.stamp_error));
      lock.lock();
      image_ = std::move(exposed.front().second);
      lock.unlock();
    }
    if (!simulator_.hasLidar() || frame % 3 != 0) continue;
    std::vector<float> values;
    for (const auto& point : simulateLidar(*renderer, 0, body, settings_, simulator_.lidar, random).points) {
      values.insert(values.end(), point.data(), point.data() + 3);
    }
    clouds_.publish(cloudMessage(headerOf(stamp, kLidarFrame), values, 3));
  }
}

void SensorOutputs::publishImage(const DepthFrame& frame, const ros::Time& stamp) const {
  const Camera& camera = frame.camera;
  sensor_msgs::CameraInfo info;
  sensor_msgs::Image image;
  image.header = info.header = headerOf(stamp, kCameraFrame);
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
  infos_.publish(info);
  images_.publish(image);
}

}  // namespace raptor
