#pragma once

#include <ros/callback_queue.h>

#include <set>

#include "raptor/nodes/node_setup.h"
#include "raptor/ros_io/message_reader.h"

namespace raptor {

/// The subscriptions that feed a map. Only the newest frame of each sensor waits in a queue.
class SensorInputs {
 public:
  struct Sinks {
    std::function<void(const Odometry&)> odometry;
    std::function<void(DepthFrame)> depth;
    std::function<void(CloudFrame)> cloud;
    std::function<void(const std::string&)> fault;  ///< why a frame could not be read
  };

  SensorInputs(NodeSetup& setup, Sinks sinks);

  /// Odometry alone does not end a wait for messages: at 200 Hz, an update for each would cost a good share
  /// of the planner's CPU.
  static constexpr double kLongestWait = 0.01;  // s

  /// Handles the messages that have come, after waiting up to `seconds` for the first.
  void handle(double seconds) {
    handleMessages(seconds);
    odometry_queue_.callAvailable();
  }

  const MessageReader& reader() const { return reader_; }

  /// Where tf puts `ros.site_frame` in the odometry's frame, ten times a second.
  std::optional<Pose> siteWhenDue();

 private:
  /// `Any` is an AnyOf, and `expected` names its types.
  template <class Any, class Take>
  void subscribeTo(ros::NodeHandle& node, const std::string& topic, int queue, const char* expected,
                   Take take, std::function<bool(double)> is_wanted = {});
  template <class Any, class Take>
  void subscribeToFrames(NodeSetup& setup, int sensor, const char* expected, Take take);
  void subscribeToCameraInfo(NodeSetup& setup, int camera);

  Sinks sinks_;
  MessageReader reader_;
  RosSettings names_;
  Every site_period_{0.1};
  ros::CallbackQueue odometry_queue_;
  std::vector<ros::Subscriber> subscribers_;
  ros::Subscriber stand_in_;        ///< for the first camera's own CameraInfo
  std::set<std::string> mistyped_;  ///< topics
  std::array<double, kSensorCount> taken_stamps_{-kInfinity, -kInfinity, -kInfinity, -kInfinity, -kInfinity};
};

}  // namespace raptor
