// The FlightServer, and its commands at 100 Hz. It is a process of its own, so that the vehicle flies
// on to a verified stop whatever becomes of the planner.
#include <ros/ros.h>
#include <std_msgs/Bool.h>
#include <std_msgs/String.h>

#include <chrono>
#include <thread>

#include "raptor/nodes/command_output.h"
#include "raptor/nodes/mavros_client.h"
#include "raptor/nodes/socket_loop.h"
#include "raptor/nodes/status_output.h"
#include "raptor/ros_io/message_reader.h"
#include "raptor/ros_io/plan_messages.h"

namespace raptor {
namespace {

/// The server tells by these two names whether the odometry is the autopilot's own.
Settings withResolvedNames(NodeSetup& setup) {
  Settings settings = setup.settings();
  settings.ros.odom_topic = setup.node().resolveName(setup.input(settings.ros.odom_topic));
  settings.ros.mavros_namespace = setup.input(settings.ros.mavros_namespace);
  return settings;
}

class ServerNode {
 public:
  explicit ServerNode(NodeSetup& setup)
      : vehicle_(setup.settings().vehicle),
        server_(withResolvedNames(setup)),
        output_(makeCommandOutput(setup)),
        diagnostics_(setup, "raptor: trajectory server"),
        health_(setup, "server", "raptor/health"),
        reports_(setup.node().advertise<ServerReport>(setup.control("raptor/server"), 10)),
        commands_(setup.node().advertise<CommandReport>(setup.control("raptor/command"), 10)),
        responses_(setup.node().advertise<std_msgs::String>(setup.control("raptor/response"), 1, true)),
        answers_(setup.node().advertise<FlightPlan>(
            setup.control("raptor/held"), 10,
            [this](const ros::SingleSubscriberPublisher& listener) { listener.publish(answer(0)); })) {
    ros::NodeHandle& node = setup.node();
    const RosSettings& names = setup.settings().ros;
    subscribers_ = {
        subscribe<AnyOdometry>(node, setup.input(names.odom_topic), 200,
                               [this](const AnyOdometry& any) {
                                 any.visit([this](const auto& message) { take(odometryOf(message)); });
                               }),
        subscribe<FlightPlan>(node, setup.control("raptor/plan"), 20,
                              [this](const auto& plan) { take(plan); }),
        subscribe<std_msgs::Bool>(
            node, setup.control("raptor/heartbeat"), 5,
            [this](const auto& beat) { server_.hearPlanner(ros::Time::now().toSec(), beat.data != 0); }),
        subscribe<ServerRequest>(
            node, setup.control("raptor/request"), 5,
            [this](const auto& request) { server_.request(fromMessage(request), ros::Time::now().toSec()); }),
        subscribe<std_msgs::Bool>(
            node, setup.input("raptor/landed"), 5,
            [this](const auto& flag) { server_.setLanded(flag.data != 0, ros::Time::now().toSec()); }),
        subscribe<std_msgs::Bool>(node, setup.input("raptor/pilot"), 5,
                                  [this](const auto& flag) { server_.setPilot(flag.data != 0); })};
    const AutopilotProfile profile = AutopilotProfile::of(withResolvedNames(setup));
    if (profile.reports_mode) mavros_.emplace(setup, server_, profile);
  }

  void run() {
    constexpr auto kPeriod = std::chrono::round<std::chrono::microseconds>(
        std::chrono::duration<double>(FlightServer::kCommandPeriod));
    auto next = std::chrono::steady_clock::now();
    runOnSocketThread([&] {
      std::this_thread::sleep_until(next);
      readSockets();
      handleMessages(0);
      if (mavros_) mavros_->exchange();
      sendCommand();
      if (report_period_.due()) report();
      next = std::max(next + kPeriod, std::chrono::steady_clock::now() + kPeriod / 2);
    });
  }

 private:
  void take(const SentOdometry& sent) {
    const Odometry odometry = ofAirframe(sent.odometry, vehicle_);
    frame_ = frameName(sent.world_frame);
    if (server_.addOdometry(odometry)) ROS_WARN_THROTTLE(1, "the estimate stepped, and the command with it");
  }

  void take(const FlightPlan& plan) {
    const std::optional<Trajectory> next = fromMessage(plan);
    if (!next || !server_.offer(*next, plan.id, ros::Time::now().toSec()))
      return answers_.publish(answer(plan.id));
    ++taken_;
  }

  FlightPlan answer(uint32_t id) const {
    FlightPlan message = server_.held() ? toMessage(*server_.held()) : FlightPlan();
    message.header = headerOf(ros::Time::now(), frame_);
    message.id = id;
    return message;
  }

  void sendCommand() {
    const ros::Time now = ros::Time::now();
    if (std::exchange(last_time_, now) == now) return;  // a bag is paused
    if (const std::optional<Command> command = server_.command(now.toSec())) {
      output_->send(headerOf(now, frame_), *command, taken_);
      if (commands_.getNumSubscribers() > 0) {
        CommandReport message = toMessage(*command);
        message.header.stamp = now;
        commands_.publish(message);
      }
    }
    if (const auto news = server_.takeNews(now.toSec())) reports_.publish(toMessage(*news));
  }

  void report() {
    std_msgs::String learned;
    const std::optional<Response> response = server_.news().response;
    learned.data = response ? toYaml(*response) : "# the vehicle has tracked well without feed-forward";
    responses_.publish(learned);

    const std::optional<std::string> fault = server_.fault(ros::Time::now().toSec());
    if (std::exchange(fault_, fault) != fault && fault) ROS_ERROR_STREAM(*fault);
    const std::string warnings = warnOfParameters();
    const auto level = fault              ? Diagnostics::kError
                       : warnings.empty() ? Diagnostics::kOk
                                          : Diagnostics::kWarning;
    for (const Diagnostics* output : {&diagnostics_, &health_})
      output->publish(level, fault.value_or(warnings.empty() ? "running" : warnings));
  }

  /// Logs each warning once, and returns them all as one line.
  std::string warnOfParameters() {
    std::string all;
    if (!mavros_ || !mavros_->hasWaitedForParameters()) return all;
    for (const std::string& warning : server_.unsafeParameters()) {
      if (warned_.insert(warning).second) ROS_WARN_STREAM("unsafe parameter: " << warning);
      all += (all.empty() ? "" : "; ") + warning;
    }
    return all;
  }

  VehicleSettings vehicle_;
  FlightServer server_;
  std::optional<MavrosClient> mavros_;
  std::unique_ptr<CommandOutput> output_;
  Diagnostics diagnostics_;
  Diagnostics health_;
  ros::Publisher reports_;
  ros::Publisher commands_;
  ros::Publisher responses_;
  ros::Publisher answers_;
  std::vector<ros::Subscriber> subscribers_;
  Every report_period_{1};
  std::string frame_;
  uint32_t taken_ = 0;
  ros::Time last_time_;
  std::optional<std::string> fault_;
  std::set<std::string> warned_;
};

}  // namespace
}  // namespace raptor

int main(int argc, char** argv) {
  return raptor::runNode(argc, argv, "traj_server", [](auto& setup) { raptor::ServerNode(setup).run(); });
}
