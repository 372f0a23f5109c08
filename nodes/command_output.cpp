#include "raptor/nodes/command_output.h"

#include <trajectory_msgs/MultiDOFJointTrajectory.h>

#include "raptor/ros_io/message_reader.h"
#include "raptor/ros_io/wire_messages.h"
#include "raptor/vehicle/autopilot_frame.h"

namespace raptor {
namespace {

using Failure = std::optional<std::string>;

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

  Failure send(const std_msgs::Header& header, const Command& command, bool /*in_control*/,
               uint32_t id) override {
    auto message = motionMessage<Message>(header, command);
    put(message.jerk, command.jerk);
    message.yaw_dot = command.yaw_rate + command.yaw_feed_forward;
    message.trajectory_id = id;
    publisher_.publish(message);
    return std::nullopt;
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

  Failure send(const std_msgs::Header& header, const Command& command, bool /*in_control*/,
               uint32_t /*id*/) override {
    trajectory_msgs::MultiDOFJointTrajectory message;
    message.header = header;
    message.joint_names = {"base_link"};
    auto& point = message.points.emplace_back();
    put(point.transforms.emplace_back().translation, command.position);
    putRotation(point.transforms.back().rotation, rotationFromAngles(0, 0, command.yaw));
    put(point.velocities.emplace_back().linear, command.velocity);
    put(point.accelerations.emplace_back().linear, command.acceleration + command.feed_forward);
    publisher_.publish(message);
    return std::nullopt;
  }

 private:
  ros::Publisher publisher_;
};

class MavrosOutput : public CommandOutput {
 public:
  explicit MavrosOutput(NodeSetup& setup) : publisher_(advertiseCommands<wire::PositionTarget>(setup)) {
    const RosSettings& names = setup.settings().ros;
    const std::string local = setup.input(names.mavros_namespace + "/local_position");
    if (setup.node().resolveName(setup.input(names.odom_topic)) == local + "/odom")
      return;  // the same estimator
    frame_.emplace(setup.settings().vehicle.twist_frame);
    poses_ =
        subscribe<geometry_msgs::PoseStamped>(setup.node(), local + "/pose", 10, [this](const auto& message) {
          frame_->addAutopilotPose({message.header.stamp.toSec(), poseOf(message.pose)});
        });
  }

  void addOdometry(const Odometry& odometry) override {
    if (frame_) frame_->addOdometry(odometry);
  }

  std::string hindrance() const override { return frame_ ? frame_->disagreement() : ""; }

  Failure send(const std_msgs::Header& header, const Command& command, bool in_control,
               uint32_t /*id*/) override {
    const std::optional<Command> theirs =
        frame_ ? frame_->convert(command, header.stamp.toSec(), in_control) : command;
    if (!theirs)
      return "no pose has come from MAVROS's local_position/pose that matches the odometry's stamps";
    auto message = motionMessage<wire::PositionTarget>(headerOf(header.stamp, "map"), *theirs);
    message.yaw_rate = static_cast<float>(theirs->yaw_rate + theirs->yaw_feed_forward);
    publisher_.publish(message);
    return std::nullopt;
  }

 private:
  ros::Publisher publisher_;
  ros::Subscriber poses_;
  std::optional<AutopilotFrame> frame_;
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
