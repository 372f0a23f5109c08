#include "raptor/nodes/sensor_inputs.h"

#include "raptor/common/input_error.h"
#include "raptor/ros_io/camera_info.h"

namespace raptor {

SensorInputs::SensorInputs(NodeSetup& setup, Sinks sinks)
    : sinks_(std::move(sinks)), reader_(setup.settings()), names_(setup.settings().ros) {
  const Settings& settings = setup.settings();
  ros::NodeHandle batched = setup.node();
  batched.setCallbackQueue(&odometry_queue_);
  subscribeTo<AnyOdometry>(
      batched, setup.input(settings.ros.odom_topic), 200, kOdometryTypes,
      [this](const auto& message) { sinks_.odometry(reader_.read(odometryOf(message))); });
  for (const bool is_static : {false, true}) {
    subscribers_.push_back(subscribe<tf2_msgs::TFMessage>(
        setup.node(), setup.input(is_static ? "/tf_static" : "/tf"), 100,
        [this, is_static](const auto& message) { reader_.addTransforms(message, is_static); }));
  }

  for (int camera = 0; camera < kCameraCount; ++camera) {
    if (!isEnabled(settings, camera)) continue;
    subscribeToCameraInfo(setup, camera);
    subscribeToFrames<AnyOf<sensor_msgs::Image, sensor_msgs::CompressedImage>>(
        setup, camera, "sensor_msgs/Image or CompressedImage",
        [this, camera](const auto& image) { sinks_.depth(reader_.read(image, camera)); });
  }
  subscribeToFrames<AnyOf<sensor_msgs::PointCloud2>>(
      setup, kLidar, "sensor_msgs/PointCloud2",
      [this](const auto& cloud) { sinks_.cloud(reader_.read(cloud)); });
  if (settings.sensor.mount != "pose") return;
  subscribeTo<AnyOdometry>(setup.node(), setup.input(settings.ros.camera_pose_topic), 10, kOdometryTypes,
                           [this](const auto& message) {
                             const Odometry camera = odometryOf(message).odometry;
                             reader_.addCameraPose(camera.stamp, camera.pose);
                           });
}

std::optional<Pose> SensorInputs::siteWhenDue() {
  if (!names_.hasSite() || reader_.worldFrame().empty() || !site_period_.due()) return std::nullopt;
  try {
    return reader_.toWorld(names_.site_frame);
  } catch (const InputError&) {
    return std::nullopt;  // the status says what is awaited
  }
}

/// Each message is read into the same one, whose data then need not be allocated and zeroed again.
template <class Any, class Take>
void SensorInputs::subscribeTo(ros::NodeHandle& node, const std::string& topic, int queue,
                               const char* expected, Take take, std::function<bool(double)> is_wanted) {
  const auto check = [this, take, topic, expected](const boost::shared_ptr<const Any>& any) {
    if (any->is_skipped || any->visit(take)) return;
    const std::string fault = describeWrongType(topic, any->type, expected) + ", and launch again";
    if (mistyped_.insert(topic).second) ROS_ERROR_STREAM(fault);
    sinks_.fault(fault);
  };
  ros::SubscribeOptions options;
  const auto reused = boost::make_shared<Any>();
  reused->is_wanted = std::move(is_wanted);
  options.init<Any>(topic, queue, check, [reused] { return reused; });
  options.transport_hints = ros::TransportHints().tcpNoDelay();
  subscribers_.push_back(node.subscribe(options));
}

template <class Any, class Take>
void SensorInputs::subscribeToFrames(NodeSetup& setup, int sensor, const char* expected, Take take) {
  const double period = setup.settings().map.period;
  const std::string prefix = sensor == 0 || sensor == kLidar ? "" : nameOfSensor(sensor) + ": ";
  const auto is_due = [this, sensor, period](double stamp) {  // or the map would drop it
    return stamp <= taken_stamps_.at(sensor) || stamp >= taken_stamps_.at(sensor) + period;
  };
  const auto take_frame = [this, sensor, prefix, take](const auto& message) {
    odometry_queue_.callAvailable();
    try {
      take(message);
      taken_stamps_.at(sensor) = message.header.stamp.toSec();
    } catch (const InputError& error) {
      if (mistyped_.empty()) sinks_.fault(prefix + error.what());  // which may well follow from that
    }
  };
  subscribeTo<Any>(setup.node(), setup.input(topicOf(setup.settings(), sensor)), 1, expected, take_frame,
                   is_due);
}

/// The one beside the images is theirs. Until it comes, the default topic stands in for the first camera's.
void SensorInputs::subscribeToCameraInfo(NodeSetup& setup, int camera) {
  ros::NodeHandle& node = setup.node();
  const std::string& set = setup.settings().ros.camera_info_topic;
  const std::string named = node.resolveName(setup.input(set));
  const bool is_chosen = camera == 0 && (set != RosSettings().camera_info_topic ||
                                         node.resolveName(set) != node.resolveName(set, false));
  const std::string own =
      is_chosen ? named : cameraInfoTopicOf(node.resolveName(setup.input(topicOf(setup.settings(), camera))));
  subscribers_.push_back(subscribe<sensor_msgs::CameraInfo>(node, own, 1, [this, camera](const auto& info) {
    if (camera == 0) stand_in_.shutdown();
    reader_.addCameraInfo(info, camera);
  }));
  if (camera == 0 && own != named) {
    stand_in_ = subscribe<sensor_msgs::CameraInfo>(node, named, 1,
                                                   [this](const auto& info) { reader_.addCameraInfo(info); });
  }
}

}  // namespace raptor
