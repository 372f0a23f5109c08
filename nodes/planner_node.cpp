// The map and the planner, on one thread: messages in, one update, and whatever that gives out.
#include <nav_msgs/Path.h>
#include <ros/ros.h>
#include <std_msgs/Bool.h>
#include <std_srvs/Trigger.h>

#include "raptor/common/input_error.h"
#include "raptor/nodes/command_output.h"
#include "raptor/nodes/map_outputs.h"
#include "raptor/nodes/markers.h"
#include "raptor/nodes/prior_map.h"
#include "raptor/nodes/sensor_inputs.h"
#include "raptor/nodes/status_output.h"
#include "raptor/plan_manage/server/planner_link.h"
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
        status_(setup),
        map_(setup, planner_.mission().mapper()),
        markers_(setup.node().advertise<visualization_msgs::MarkerArray>("raptor/markers", 1)),
        plans_(setup.node().advertise<FlightPlan>(setup.control("raptor/plan"), 20)),
        heartbeat_(setup.node().advertise<std_msgs::Bool>(setup.control("raptor/heartbeat"), 5)) {
    if (const std::string log = NodeSetup::file("flight_log"); !log.empty()) planner_.record(log);
    if (const std::string map = NodeSetup::file("prior_map"); !map.empty())
      planner_.addObstacles(readPriorMap(map));
    listenToOperator(setup);
    subscribers_.push_back(
        subscribe<ServerReport>(setup.node(), setup.control("raptor/server"), 10, [this](const auto& report) {
          if (plans_.getNumSubscribers() > 0) link_.hear(fromMessage(report));
        }));
    ROS_INFO("limits: %g m/s, %g m/s^2, heights %g to %g m; commands on %s", settings_.limits.max_vel,
             settings_.limits.max_acc, settings_.limits.min_height, settings_.limits.max_height,
             setup.control(commandTopic(settings_.ros)).c_str());
    ROS_INFO(
        "keep %g m clear round the vehicle's centre where it starts: unseen space is trusted out to there",
        settings_.vehicle.body_radius + settings_.sensor.start_trust);
  }

  void run() {
    while (ros::ok()) {
      inputs_.handle();
      update();
      const std::string frame = inputs_.reader().worldFrame();
      status_.publish(status(), frame);
      map_.publish(frame);
      if (marker_period_.due() && markers_.getNumSubscribers() > 0) {
        markers_.publish(drawMission(planner_.mission(), headerOf(ros::Time::now(), frame),
                                     settings_.vehicle.body_radius));
      }
    }
    map_.finish();
  }

 private:
  void listenToOperator(NodeSetup& setup) {
    ros::NodeHandle& node = setup.node();
    const auto route = [this](const nav_msgs::Path& path) { takeGoal(path.poses, path.header.frame_id); };
    subscribers_ = {subscribe<geometry_msgs::PoseStamped>(node, setup.input(settings_.ros.goal_topic), 5,
                                                          [this](const auto& goal) { takeGoal({goal}, ""); }),
                    subscribe<nav_msgs::Path>(node, setup.input(settings_.ros.waypoints_topic), 5, route),
                    subscribe<nav_msgs::Path>(node, setup.input("waypoint_generator/waypoints"), 5, route)};
    for (const bool emergency : {false, true}) {
      const auto end = [this, emergency](std_srvs::TriggerRequest&, std_srvs::TriggerResponse& response) {
        link_.flushGoal(ros::Time::now().toSec());
        emergency ? planner_.stop() : planner_.cancel();
        update();
        response.success = 1;
        response.message = describe(planner_.status());
        return true;
      };
      services_.push_back(node.advertiseService<std_srvs::TriggerRequest, std_srvs::TriggerResponse>(
          setup.control(emergency ? "raptor/stop" : "raptor/cancel"), end));
    }
  }

  void takeGoal(const std::vector<geometry_msgs::PoseStamped>& poses, const std::string& frame) {
    Path waypoints;
    try {
      for (const auto& pose : poses) {
        const std::string& own = pose.header.frame_id;
        waypoints.push_back(inputs_.reader().toWorld(own.empty() ? frame : own) *
                            vectorOf(pose.pose.position));
        if (pose.pose.position.z == 0) waypoints.back().z() = heightFor(waypoints.back());
      }
    } catch (const InputError& error) {
      link_.flushGoal(ros::Time::now().toSec());
      return planner_.refuseGoal(error.what());
    }
    if (!hasServer()) return planner_.refuseGoal(kNoServer);
    link_.setGoal(waypoints, ros::Time::now().toSec());
    status_.publish(status(), inputs_.reader().worldFrame());
  }

  /// For a goal that keeps the present height. One that is sent again keeps the height that it got.
  double heightFor(const Vec3& goal) const {
    const PlannerStatus& status = planner_.status();
    if (status.goal.result == GoalResult::kUnderWay && status.goal_position.head<2>() == goal.head<2>())
      return status.goal_position.z();
    const Mission& mission = planner_.mission();
    const Vec3 here =
        mission.held() ? mission.held()->position.at(ros::Time::now().toSec()).position : Vec3::Zero();
    return std::clamp((mission.mapper().frame().toEstimate() * here).z(), settings_.limits.min_height,
                      settings_.limits.max_height);
  }

  bool hasServer() const { return link_.isUp() && plans_.getNumSubscribers() > 0; }

  void update() {
    const ros::Time now = ros::Time::now();
    if (now.isZero()) return;
    if (const auto plan = link_.update(now.toSec())) {
      FlightPlan message = toMessage(plan->trajectory);
      message.header = headerOf(now, inputs_.reader().worldFrame());
      message.id = plan->id;
      plans_.publish(message);
    }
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
  StatusOutput status_;
  MapOutputs map_;
  ros::Publisher markers_;
  ros::Publisher plans_;
  ros::Publisher heartbeat_;
  std::vector<ros::Subscriber> subscribers_;
  std::vector<ros::ServiceServer> services_;
  Every marker_period_{0.05};
  Every heartbeat_period_{0.2};
  bool wanted_control_ = false;
};

}  // namespace
}  // namespace raptor

int main(int argc, char** argv) {
  return raptor::runNode(argc, argv, "planner_node", [](auto& setup) { raptor::PlannerNode(setup).run(); });
}
