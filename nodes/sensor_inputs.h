#pragma once

#include <ros/callback_queue.h>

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

  /// Handles the messages that have come, after waiting up to 10 ms for the first. Odometry alone does not
  /// end the wait: at 200 Hz, waking for each message would cost a good share of the planner's CPU.
  void handle() {
    handleMessages(0.01);
    odometry_queue_.callAvailable();
  }

  const MessageReader& reader() const { return reader_; }

 private:
  template <class Message, class Sink>
  void subscribeToFrames(NodeSetup& setup, const std::string& topic, const Sink& sink);
  void subscribeToCameraPose(NodeSetup& setup);

  Sinks sinks_;
  MessageReader reader_;
  ros::CallbackQueue odometry_queue_;
  std::vector<ros::Subscriber> subscribers_;
};

}  // namespace raptor
