#include "raptor/nodes/command_output.h"

#include <trajectory_msgs/MultiDOFJointTrajectory.h>

#include "raptor/nodes/frame_aligner.h"
#include "raptor/nodes/wire_messages.h"
#include "raptor/tools/message_reader.h"

namespace raptor {
namespace {

using Hindrance = std::optional<std::string>;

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
  put(message.acceleration, command.acceleration);
  message.yaw = command.yaw;
  return message;
}

template <bool ForPx4ctrl>
class PositionCommandOutput : public CommandOutput {
 public:
  using Message = wire::PositionCommand<ForPx4ctrl>;

  explicit PositionCommandOutput(NodeSetup& setup) : publisher_(advertiseCommands<Message>(setup)) {}

  Hindrance send(const std_msgs::Header& header, const Command& command, const Trajectory& held,
                 uint32_t id) override {
    const double end = std::max(held.position.endTime(), held.yaw.endTime());
    if (ForPx4ctrl && (held.restarts || header.stamp.toSec() > end + kSilentAfter)) return std::nullopt;
    auto message = motionMessage<Message>(header, command);
    put(message.jerk, command.jerk);
    message.yaw_dot = command.yaw_rate;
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

  Hindrance send(const std_msgs::Header& header, const Command& command, const Trajectory& /*held*/,
                 uint32_t /*id*/) override {
    trajectory_msgs::MultiDOFJointTrajectory message;
    message.header = header;
    message.joint_names = {"base_link"};
    auto& point = message.points.emplace_back();
    put(point.transforms.emplace_back().translation, command.position);
    putRotation(point.transforms.back().rotation, rotationFromAngles(0, 0, command.yaw));
    put(point.velocities.emplace_back().linear, command.velocity);
    put(point.accelerations.emplace_back().linear, command.acceleration);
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
    const std::string odometry = setup.input(names.odom_topic);
    const std::string local = setup.input(names.mavros_namespace + "/local_position");
    if (setup.node().resolveName(odometry) == local + "/odom") {  // the same estimator
      aligner_.observe(Pose(), Pose());
      return;
    }
    subscribers_ = {
        watchOffboard(setup, [this](bool offboard) { offboard_ = offboard; }),
        subscribe<nav_msgs::Odometry>(setup.node(), odometry, 100,
                                      [this](const auto& message) {
                                        ours_.add({message.header.stamp.toSec(), poseOf(message.pose.pose)});
                                      }),
        subscribe<geometry_msgs::PoseStamped>(setup.node(), local + "/pose", 10,
                                              [this](const auto& message) { compare(message); })};
  }

  Hindrance send(const std_msgs::Header& header, const Command& command, const Trajectory& /*held*/,
                 uint32_t /*id*/) override {
    aligner_.advance(header.stamp.toSec() - last_time_, offboard_);
    last_time_ = header.stamp.toSec();
    const std::optional<Command> theirs = aligner_.convert(command);
    if (!theirs)
      return "no pose has come from MAVROS's local_position/pose that matches the odometry's stamps";
    auto message = motionMessage<wire::PositionTarget>(headerOf(header.stamp, "map"), *theirs);
    message.yaw_rate = static_cast<float>(theirs->yaw_rate);
    publisher_.publish(message);
    return std::nullopt;
  }

 private:
  /// Either estimator may be the later one, so the autopilot's poses wait until the odometry has reached
  /// them.
  void compare(const geometry_msgs::PoseStamped& message) {
    constexpr size_t kLongestWait = 50;
    const Pose pose = poseOf(message.pose);
    if (pose.position.allFinite() && !pose.rotation.isZero())
      theirs_.push_back({message.header.stamp.toSec(), pose});
    if (theirs_.size() > kLongestWait) theirs_.pop_front();
    for (; !theirs_.empty() && !ours_.empty() && theirs_.front().stamp <= ours_.latest().stamp;
         theirs_.pop_front()) {
      if (const auto ours = ours_.at(theirs_.front().stamp)) aligner_.observe(*ours, theirs_.front().pose);
    }
  }

  ros::Publisher publisher_;
  std::vector<ros::Subscriber> subscribers_;
  PoseHistory ours_{"none"};
  std::deque<Odometry> theirs_;
  FrameAligner aligner_;
  bool offboard_ = false;
  double last_time_ = 0;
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

ros::Subscriber watchOffboard(NodeSetup& setup, const std::function<void(bool)>& callback) {
  return subscribe<wire::AutopilotState>(
      setup.node(), setup.input(setup.settings().ros.mavros_namespace + "/state"), 5,
      [callback](const auto& state) { callback(state.armed != 0 && state.mode == "OFFBOARD"); });
}

}  // namespace raptor
