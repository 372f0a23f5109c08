// What every node does first.
#pragma once

#include <ros/node_handle.h>

#include <functional>

#include "raptor/common/settings.h"
#include "raptor/ros_io/message_writer.h"

namespace raptor {

/// A node's settings and names, from the private parameters that the launch files set.
class NodeSetup {
 public:
  using Assignments = std::vector<std::pair<std::string, std::string>>;

  /// Reads the files of `~config`, then each `~group/key`, then the words of `~set`. Throws InputError.
  NodeSetup();

  const Settings& settings() const { return settings_; }
  /// The `sim.` keys of the config files, which the onboard nodes pass over.
  const Assignments& simulatorSettings() const { return simulator_settings_; }
  ros::NodeHandle& node() { return node_; }

  /// A private parameter as text; empty if it is not set.
  static std::string parameter(const std::string& name);
  /// The same for a file, which is relative to where roslaunch was started.
  static std::string file(const std::string& name);
  /// The key=value words of a private parameter.
  static Assignments assignments(const std::string& name);

  /// `name` under the node's namespace, as "uav1/base_link". It is for what all vehicles share, such as tf.
  static std::string ownName(const std::string& name);

  bool isReplay() const { return replay_; }
  /// Names of what the vehicle sends, and of what can move it. A replay puts each under a prefix.
  std::string input(const std::string& topic) const;
  std::string control(const std::string& topic) const;

 private:
  ros::NodeHandle node_;
  Settings settings_;
  Assignments simulator_settings_;
  bool replay_;
};

/// Starts ROS and runs `body`. A failure is one line in the log, and exit code 2.
int runNode(int argc, char** argv, const char* name, const std::function<void(NodeSetup&)>& body);

/// Subscribes with a lambda, and without Nagle's delay.
template <class Message, class Callback>
ros::Subscriber subscribe(ros::NodeHandle& node, const std::string& topic, int queue, Callback callback) {
  return node.subscribe<Message>(
      topic, queue, [callback](const boost::shared_ptr<const Message>& message) { callback(*message); }, {},
      ros::TransportHints().tcpNoDelay());
}

/// Handles the messages that have come, after waiting up to `seconds` for the first.
void handleMessages(double seconds);

/// Says when a period has passed, on the wall's clock, so that a paused bag does not silence a node.
class Every {
 public:
  explicit Every(double seconds) : period_(seconds) {}
  bool due();

 private:
  double period_;
  double last_ = -kInfinity;
};

}  // namespace raptor
