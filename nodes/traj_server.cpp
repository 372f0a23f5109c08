// Turns the trajectory in hand into commands at 100 Hz. It is a process of its own, so that the vehicle flies
// on to a verified stop whatever becomes of the planner.
#include <ros/ros.h>

#include <chrono>
#include <thread>

#include "raptor/nodes/command_output.h"
#include "raptor/nodes/plan_messages.h"
#include "raptor/nodes/status_output.h"
#include "raptor/plan_manage/trajectory_server.h"

namespace raptor {
namespace {

class ServerNode {
 public:
  explicit ServerNode(NodeSetup& setup)
      : output_(makeCommandOutput(setup)),
        diagnostics_(setup, "raptor: trajectory server"),
        answers_(setup.node().advertise<FlightPlan>(
            setup.control("raptor/held"), 10,
            [this](const ros::SingleSubscriberPublisher& planner) { planner.publish(answer(0)); })),
        plans_(subscribe<FlightPlan>(setup.node(), setup.control("raptor/plan"), 20,
                                     [this](const FlightPlan& plan) { take(plan); })) {}

  void run() {
    constexpr std::chrono::milliseconds kPeriod(10);
    for (auto next = std::chrono::steady_clock::now(); ros::ok(); std::this_thread::sleep_until(next)) {
      handleMessages(0);
      const std::optional<std::string> hindrance = sendCommand();
      if (report_period_.due()) report(hindrance);
      next = std::max(next + kPeriod, std::chrono::steady_clock::now() + kPeriod / 2);
    }
  }

 private:
  void take(const FlightPlan& plan) {
    const std::optional<Trajectory> next = fromMessage(plan);
    if (!next || !server_.offer(*next)) return answers_.publish(answer(plan.id));
    frame_ = plan.header.frame_id;
    ++taken_;
  }

  FlightPlan answer(uint32_t id) const {
    FlightPlan message = server_.held() ? toMessage(*server_.held()) : FlightPlan();
    message.header = headerOf(ros::Time::now(), frame_);
    message.id = id;
    return message;
  }

  std::optional<std::string> sendCommand() {
    const ros::Time now = ros::Time::now();
    if (std::exchange(last_time_, now) == now) return std::nullopt;  // a bag is paused
    const std::optional<Command> command = server_.command(now.toSec());
    return command ? output_->send(headerOf(now, frame_), *command, *server_.held(), taken_) : std::nullopt;
  }

  void report(std::optional<std::string> trouble) {
    if (server_.held() && answers_.getNumSubscribers() == 0) {
      trouble = "the planner is gone; the vehicle stops at the end of the last trajectory";
    }
    diagnostics_.publish(trouble ? Diagnostics::kError : Diagnostics::kOk, trouble.value_or("running"));
    if (std::exchange(trouble_, trouble) != trouble && trouble) ROS_ERROR_STREAM(*trouble);
  }

  TrajectoryServer server_;
  std::unique_ptr<CommandOutput> output_;
  Diagnostics diagnostics_;
  ros::Publisher answers_;
  ros::Subscriber plans_;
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
