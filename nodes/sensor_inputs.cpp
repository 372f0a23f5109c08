#include "raptor/nodes/sensor_inputs.h"

#include <topic_tools/shape_shifter.h>

#include "raptor/common/input_error.h"

namespace raptor {

template <class Message, class Sink>
void SensorInputs::subscribeToFrames(NodeSetup& setup, const std::string& topic, const Sink& sink) {
  const double period = setup.settings().map.period;
  const auto taken = std::make_shared<double>(-kInfinity);
  const auto take = [this, &sink, period, taken](const Message& message) {
    const double stamp = message.header.stamp.toSec();
    if (stamp > *taken && stamp < *taken + period) return;  // the map would drop it, so it is not decoded
    odometry_queue_.callAvailable();
    try {
      sink(reader_.read(message));
      *taken = stamp;
    } catch (const InputError& error) {
      sinks_.fault(error.what());
    }
  };
  // Each is read into the same message, whose data then need not be allocated and zeroed again.
  ros::SubscribeOptions options;
  options.init<Message>(
      topic, 1, [take](const boost::shared_ptr<const Message>& message) { take(*message); },
      [message = boost::make_shared<Message>()] { return message; });
  options.transport_hints = ros::TransportHints().tcpNoDelay();
  subscribers_.push_back(setup.node().subscribe(options));
}

SensorInputs::SensorInputs(NodeSetup& setup, Sinks sinks)
    : sinks_(std::move(sinks)), reader_(setup.settings()) {
  ros::NodeHandle& node = setup.node();
  const RosSettings& names = setup.settings().ros;
  ros::NodeHandle batched = node;
  batched.setCallbackQueue(&odometry_queue_);
  subscribers_ = {
      subscribe<nav_msgs::Odometry>(batched, setup.input(names.odom_topic), 200,
                                    [this](const auto& message) { sinks_.odometry(reader_.read(message)); }),
      subscribe<sensor_msgs::CameraInfo>(node, setup.input(names.camera_info_topic), 1,
                                         [this](const auto& info) { reader_.addCameraInfo(info); }),
      subscribe<tf2_msgs::TFMessage>(node, setup.input("/tf"), 100,
                                     [this](const auto& message) { reader_.addTransforms(message, false); }),
      subscribe<tf2_msgs::TFMessage>(node, setup.input("/tf_static"), 100,
                                     [this](const auto& message) { reader_.addTransforms(message, true); })};

  const std::string depth = setup.input(names.depth_topic);
  const std::string resolved = node.resolveName(depth);
  if (resolved.substr(resolved.rfind('/')) == "/compressedDepth") {
    subscribeToFrames<sensor_msgs::CompressedImage>(setup, depth, sinks_.depth);
  } else {
    subscribeToFrames<sensor_msgs::Image>(setup, depth, sinks_.depth);
  }
  subscribeToFrames<sensor_msgs::PointCloud2>(setup, setup.input(names.cloud_topic), sinks_.cloud);
  if (setup.settings().sensor.mount == "pose") subscribeToCameraPose(setup);
}

void SensorInputs::subscribeToCameraPose(NodeSetup& setup) {
  const auto take = [this](const topic_tools::ShapeShifter& any) {
    if (any.getMD5Sum() == ros::message_traits::md5sum<geometry_msgs::PoseStamped>()) {
      const auto message = any.instantiate<geometry_msgs::PoseStamped>();
      reader_.addCameraPose(message->header.stamp, message->pose);
    } else if (any.getMD5Sum() == ros::message_traits::md5sum<nav_msgs::Odometry>()) {
      const auto message = any.instantiate<nav_msgs::Odometry>();
      reader_.addCameraPose(message->header.stamp, message->pose.pose);
    } else {
      sinks_.fault("the camera pose is neither a PoseStamped nor an Odometry");
    }
  };
  subscribers_.push_back(subscribe<topic_tools::ShapeShifter>(
      setup.node(), setup.input(setup.settings().ros.camera_pose_topic), 10, take));
}

}  // namespace raptor
