#include "raptor/nodes/command_output.h"

#include <trajectory_msgs/MultiDOFJointTrajectory.h>

#include "raptor/ros_io/wire_messages.h"

namespace raptor {
namespace {

template <class Message>
ros::Publisher advertiseCommands(NodeSetup& setup) {
  return setup.node().advertise<Message>(setup.control(commandTopic(setup.settings().ros)), 10);
}

template <class Message>
Message motionMessage(const std_msgs::Header& header, const Command& command) {
  Message message;
  message.header = header;
  put(message.position, command.position);
  put(message.velocity, command.velocity);
  put(message.acceleration, command.acceleration + command.feed_forward);
  message.yaw = command.yaw;
  return message;
}

template <bool WithJerk>
class PositionCommandOutput : public CommandOutput {
 public:
  using Message = wire::PositionCommand<WithJerk>;

  explicit PositionCommandOutput(NodeSetup& setup) : publisher_(advertiseCommands<Message>(setup)) {}

  void send(const std_msgs::Header& header, const Command& command, uint32_t id) override {
    auto message = motionMessage<Message>(header, command);
    put(message.jerk, command.jerk);
    message.yaw_dot = command.yaw_rate + command.yaw_feed_forward;
    message.trajectory_id = id;
    publisher_.publish(message);
  }

 private:
  ros::Publisher publisher_;
};

/// One point a message, which is all that MAVROS, mavros_controllers and RotorS agree on. The yaw rate is
/// left out, because MAVROS passes it on with the wrong sign.
class MultiDofOutput : public CommandOutput {
 public:
  explicit MultiDofOutput(NodeSetup& setup)
      : publisher_(advertiseCommands<trajectory_msgs::MultiDOFJointTrajectory>(setup)) {}

  void send(const std_msgs::Header& header, const Command& command, uint32_t /*id*/) override {
    trajectory_msgs::MultiDOFJointTrajectory message;
    message.header = header;
    message.joint_names = {"base_link"};
    auto& point = message.points.emplace_back();
    put(point.transforms.emplace_back().translation, command.position);
    putRotation(point.transforms.back().rotation, rotationFromAngles(0, 0, command.yaw));
    put(point.velocities.emplace_back().linear, command.velocity);
    put(point.accelerations.emplace_back().linear, command.acceleration + command.feed_forward);
    publisher_.publish(message);
  }

 private:
  ros::Publisher publisher_;
};

class MavrosOutput : public CommandOutput {
 public:
  explicit MavrosOutput(NodeSetup& setup) : publisher_(advertiseCommands<wire::PositionTarget>(setup)) {}

  void send(const std_msgs::Header& header, const Command& command, uint32_t /*id*/) override {
    auto message = motionMessage<wire::PositionTarget>(headerOf(header.stamp, "map"), command);
    message.yaw_rate = static_cast<float>(command.yaw_rate + command.yaw_feed_forward);
    publisher_.publish(message);
  }

 private:
  ros::Publisher publisher_;
};

}  // namespace

std::unique_ptr<CommandOutput> makeCommandOutput(NodeSetup& setup) {
  const std::string& output = setup.settings().ros.output;
  if (output == "mavros") return std::make_unique<MavrosOutput>(setup);
  if (output == "multi_dof") return std::make_unique<MultiDofOutput>(setup);
  if (output == "px4ctrl") return std::make_unique<PositionCommandOutput<true>>(setup);
  return std::make_unique<PositionCommandOutput<false>>(setup);
}

std::string commandTopic(const RosSettings& settings) {
  if (settings.command_topic != "auto") return settings.command_topic;
  if (settings.output == "mavros") return settings.mavros_namespace + "/setpoint_raw/local";
  return settings.output == "multi_dof" ? "command/trajectory" : "planning/pos_cmd";
}

}  // namespace raptor
