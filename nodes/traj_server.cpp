// The arbiter, and its commands at 100 Hz. It is a process of its own, so that the vehicle flies
// on to a verified stop whatever becomes of the planner.
#include <ros/ros.h>
#include <std_msgs/Bool.h>
#include <std_msgs/String.h>

#include <chrono>
#include <thread>

#include "raptor/nodes/command_output.h"
#include "raptor/nodes/status_output.h"
#include "raptor/ros_io/message_reader.h"
#include "raptor/ros_io/plan_messages.h"
#include "raptor/ros_io/wire_messages.h"

namespace raptor {
namespace {

class ServerNode {
 public:
  explicit ServerNode(NodeSetup& setup)
      : vehicle_(setup.settings().vehicle),
        arbiter_(setup.settings()),
        output_(makeCommandOutput(setup)),
        diagnostics_(setup, "raptor: trajectory server"),
        reports_(setup.node().advertise<ServerReport>(setup.control("raptor/server"), 10)),
        responses_(setup.node().advertise<std_msgs::String>(setup.control("raptor/response"), 1, true)),
        answers_(setup.node().advertise<FlightPlan>(
            setup.control("raptor/held"), 10,
            [this](const ros::SingleSubscriberPublisher& listener) { listener.publish(answer(0)); })) {
    ros::NodeHandle& node = setup.node();
    const RosSettings& names = setup.settings().ros;
    subscribers_ = {
        subscribe<nav_msgs::Odometry>(node, setup.input(names.odom_topic), 200,
                                      [this](const auto& message) { take(message); }),
        subscribe<FlightPlan>(node, setup.control("raptor/plan"), 20,
                              [this](const auto& plan) { take(plan); }),
        subscribe<std_msgs::Bool>(
            node, setup.control("raptor/heartbeat"), 5,
            [this](const auto& beat) { arbiter_.hearPlanner(ros::Time::now().toSec(), beat.data != 0); }),
        subscribe<std_msgs::Bool>(node, setup.input("raptor/pilot"), 5,
                                  [this](const auto& flag) { arbiter_.setPilot(flag.data != 0); })};
    if (names.output != "mavros" && names.output != "px4ctrl") return;
    subscribers_.push_back(subscribe<wire::AutopilotState>(
        node, setup.input(names.mavros_namespace + "/state"), 5,
        [this](const auto& state) { arbiter_.setAutopilot(state.armed != 0, state.mode); }));
  }

  void run() {
    constexpr auto kPeriod =
        std::chrono::round<std::chrono::microseconds>(std::chrono::duration<double>(Arbiter::kCommandPeriod));
    for (auto next = std::chrono::steady_clock::now(); ros::ok(); std::this_thread::sleep_until(next)) {
      handleMessages(0);
      const std::optional<std::string> failure = sendCommand();
      if (report_period_.due()) report(failure);
      next = std::max(next + kPeriod, std::chrono::steady_clock::now() + kPeriod / 2);
    }
  }

 private:
  void take(const nav_msgs::Odometry& message) {
    const Odometry odometry = odometryOf(message, vehicle_);
    frame_ = frameName(message.header.frame_id);
    output_->addOdometry(odometry);
    if (arbiter_.addOdometry(odometry)) ROS_WARN_THROTTLE(1, "the estimate stepped, and the command with it");
  }

  void take(const FlightPlan& plan) {
    const std::optional<Trajectory> next = fromMessage(plan);
    if (!next || !arbiter_.offer(*next, plan.id, ros::Time::now().toSec()))
      return answers_.publish(answer(plan.id));
    ++taken_;
  }

  FlightPlan answer(uint32_t id) const {
    FlightPlan message = arbiter_.held() ? toMessage(*arbiter_.held()) : FlightPlan();
    message.header = headerOf(ros::Time::now(), frame_);
    message.id = id;
    return message;
  }

  std::optional<std::string> sendCommand() {
    const ros::Time now = ros::Time::now();
    if (std::exchange(last_time_, now) == now) return std::nullopt;  // a bag is paused
    arbiter_.setHindrance(output_->hindrance());
    const std::optional<Command> command = arbiter_.command(now.toSec());
    std::optional<std::string> failure;
    if (command)
      failure = output_->send(headerOf(now, frame_), *command, arbiter_.control() != Control::kPilot, taken_);
    if (const auto news = arbiter_.takeReport(now.toSec())) reports_.publish(toMessage(*news));
    return failure;
  }

  void report(std::optional<std::string> trouble) {
    if (taken_ > 0 && !arbiter_.isPlannerAlive(ros::Time::now().toSec())) {
      trouble = "the planner is gone; the vehicle stops at the end of the last trajectory";
    }
    std_msgs::String learned;
    const std::optional<Response> response = arbiter_.response();
    learned.data = response ? toYaml(*response) : "# the vehicle has tracked well without feed-forward";
    responses_.publish(learned);
    diagnostics_.publish(trouble ? Diagnostics::kError : Diagnostics::kOk, trouble.value_or("running"));
    if (std::exchange(trouble_, trouble) != trouble && trouble) ROS_ERROR_STREAM(*trouble);
  }

  VehicleSettings vehicle_;
  Arbiter arbiter_;
  std::unique_ptr<CommandOutput> output_;
  Diagnostics diagnostics_;
  ros::Publisher reports_;
  ros::Publisher responses_;
  ros::Publisher answers_;
  std::vector<ros::Subscriber> subscribers_;
  Every report_period_{1};
  std::string frame_;
  uint32_t taken_ = 0;
  ros::Time last_time_;
  std::optional<std::string> trouble_;
};

}  // namespace
}  // namespace raptor

int main(int argc, char** argv) {
  return raptor::runNode(argc, argv, "traj_server", [](auto& setup) { raptor::ServerNode(setup).run(); });
}
