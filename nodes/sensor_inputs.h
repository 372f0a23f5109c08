#pragma once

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

  const MessageReader& reader() const { return reader_; }

 private:
  template <class Message, class Sink>
  void subscribeToFrames(NodeSetup& setup, const std::string& topic, const Sink& sink);
  void subscribeToCameraPose(NodeSetup& setup);

  Sinks sinks_;
  MessageReader reader_;
  std::vector<ros::Subscriber> subscribers_;
};

}  // namespace raptor
