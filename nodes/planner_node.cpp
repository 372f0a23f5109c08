// The map and the planner, on one thread: messages in, one update, and whatever that gives out.
#include <ros/ros.h>
#include <std_msgs/Bool.h>

#include "raptor/common/text.h"
#include "raptor/nodes/command_output.h"
#include "raptor/nodes/fly_server.h"
#include "raptor/nodes/ground_services.h"
#include "raptor/nodes/limit_server.h"
#include "raptor/nodes/map_outputs.h"
#include "raptor/nodes/mission_server.h"
#include "raptor/nodes/operator_outputs.h"
#include "raptor/nodes/prior_map.h"
#include "raptor/nodes/sensor_inputs.h"
#include "raptor/nodes/socket_loop.h"
#include "raptor/nodes/status_output.h"
#include "raptor/ros_io/plan_messages.h"

namespace raptor {
namespace {

class PlannerNode {
 public:
  explicit PlannerNode(NodeSetup& setup)
      : settings_(setup.settings()),
        planner_(settings_),
        inputs_(setup, {[this](const Odometry& odometry) { planner_.addOdometry(odometry); },
                        [this](DepthFrame frame) { planner_.addDepth(std::move(frame)); },
                        [this](CloudFrame frame) { planner_.addCloud(std::move(frame)); },
                        [this](const std::string& fault) { planner_.reportFault(fault); }}),
        link_(planner_),
        goals_(setup, planner_, link_, inputs_.reader(), hooks()),
        actions_(setup, goals_),
        missions_(setup, planner_, link_, inputs_.reader(), hooks()),
        ground_(setup, link_),
        limits_(setup, planner_),
        status_(setup),
        map_(setup, planner_.mission().mapper()),
        operator_(setup),
        plans_(setup.node().advertise<FlightPlan>(setup.control("raptor/plan"), 20)),
        requests_(setup.node().advertise<ServerRequest>(setup.control("raptor/request"), 5)),
        heartbeat_(setup.node().advertise<std_msgs::Bool>(setup.control("raptor/heartbeat"), 5)) {
    if (const std::string log = NodeSetup::file("flight_log"); !log.empty()) {
      const std::string unused = unusedPath(log);
      if (unused != log) ROS_WARN("%s exists, so this flight is recorded to %s", log.c_str(), unused.c_str());
      planner_.record(unused);
    }
    if (const std::string map = NodeSetup::file("prior_map"); !map.empty())
      planner_.addObstacles(readPriorMap(map));
    reports_ =
        subscribe<ServerReport>(setup.node(), setup.control("raptor/server"), 10, [this](const auto& report) {
          if (plans_.getNumSubscribers() > 0) link_.hear(fromMessage(report));
        });
    ROS_INFO("commands on %s", setup.control(commandTopic(settings_.ros)).c_str());
    ROS_INFO(
        "keep %g m clear round the vehicle's centre where it starts: unseen space is trusted out to there",
        settings_.vehicle.body_radius + settings_.sensor.start_trust);
  }

  void run() {
    runOnSocketThread([this] {
      draw();  // now that the last plan has left
      awaitCallback(SensorInputs::kLongestWait);
      inputs_.handle(0);
      update();
    });
    map_.finish();
    planner_.endRecording();
  }

 private:
  bool hasServer() const { return link_.isUp() && plans_.getNumSubscribers() > 0; }

  GoalInputs::Hooks hooks() {
    return {[this] { return hasServer() ? std::nullopt : std::optional<std::string>(kNoServer); },
            [this] { report(); }};
  }

  void draw() {
    const std::string frame = inputs_.reader().worldFrame();
    map_.publish(frame);
    operator_.publish(planner_.mission(), link_.mission(), frame);
  }

  void update() {
    if (const auto site = inputs_.siteWhenDue()) planner_.setSite(*site);
    if (const ros::Time now = ros::Time::now(); !now.isZero()) plan(now);
    ground_.update(ros::Time::now().toSec());
    report();
  }

  void report() {
    const PlannerStatus present = status();
    status_.publish(present, inputs_.reader().worldFrame());
    actions_.report(present, inputs_.reader().worldFrame());
    missions_.report(present);
  }

  void plan(const ros::Time& now) {
    if (const auto plan = link_.update(now.toSec())) {
      FlightPlan message = toMessage(plan->trajectory);
      message.header = headerOf(now, inputs_.reader().worldFrame());
      message.id = plan->id;
      plans_.publish(message);
    }
    if (const auto request = link_.takeRequest()) requests_.publish(toMessage(*request));
    std_msgs::Bool beat;
    beat.data = static_cast<uint8_t>(link_.wantsControl());
    if (std::exchange(wanted_control_, link_.wantsControl()) != link_.wantsControl() ||
        heartbeat_period_.due())
      heartbeat_.publish(beat);
  }

  PlannerStatus status() const {
    PlannerStatus status = planner_.status();
    if (hasServer() && !ros::Time::now().isZero()) return status;
    status.state = FlightState::kWaiting;
    status.reason = hasServer() ? "use_sim_time is set, but /clock is silent" : kNoServer;
    return status;
  }

  static constexpr const char* kNoServer = "the trajectory server has not answered";

  Settings settings_;
  Planner planner_;
  SensorInputs inputs_;
  PlannerLink link_;
  GoalInputs goals_;
  FlyServer actions_;
  MissionServer missions_;
  GroundServices ground_;
  LimitServer limits_;
  StatusOutput status_;
  MapOutputs map_;
  OperatorOutputs operator_;
  ros::Publisher plans_;
  ros::Publisher requests_;
  ros::Publisher heartbeat_;
  ros::Subscriber reports_;
  Every heartbeat_period_{0.2};
  bool wanted_control_ = false;
};

}  // namespace
}  // namespace raptor

int main(int argc, char** argv) {
  return raptor::runNode(argc, argv, "planner_node", [](auto& setup) { raptor::PlannerNode(setup).run(); });
}
