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
#include "raptor/nodes/server_link.h"
#include "raptor/nodes/status_output.h"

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
        server_(setup, planner_),
        status_(setup),
        map_(setup, planner_.mission().mapper()),
        markers_(setup.node().advertise<visualization_msgs::MarkerArray>("raptor/markers", 1)) {
    if (const std::string log = NodeSetup::file("flight_log"); !log.empty()) planner_.record(log);
    if (const std::string map = NodeSetup::file("prior_map"); !map.empty())
      planner_.addObstacles(readPriorMap(map));
    listenToOperator(setup);
    listenToPilot(setup);
    ROS_INFO("limits: %g m/s, %g m/s^2, heights %g to %g m; commands on %s", settings_.limits.max_vel,
             settings_.limits.max_acc, settings_.limits.min_height, settings_.limits.max_height,
             setup.control(commandTopic(settings_.ros)).c_str());
    ROS_INFO(
        "keep %g m clear round the vehicle's centre where it starts: unseen space is trusted out to there",
        settings_.vehicle.body_radius + settings_.sensor.start_trust);
  }

  void run() {
    while (ros::ok()) {
      handleMessages(0.01);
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

  void listenToPilot(NodeSetup& setup) {
    subscribers_.push_back(
        subscribe<std_msgs::Bool>(setup.node(), setup.input("raptor/pilot"), 5,
                                  [this](const auto& flag) { piloted_ = flag.data != 0; }));
    if (settings_.ros.output != "mavros") return;
    offboard_ = false;
    subscribers_.push_back(watchOffboard(setup, [this](bool offboard) { offboard_ = offboard; }));
  }

  void takeGoal(const std::vector<geometry_msgs::PoseStamped>& poses, const std::string& frame) {
    Path waypoints;
    try {
      for (const auto& pose : poses) {
        const std::string& own = pose.header.frame_id;
        waypoints.push_back(
            inputs_.reader().toWorld(vectorOf(pose.pose.position), own.empty() ? frame : own));
        if (pose.pose.position.z == 0) waypoints.back().z() = presentHeight();
      }
    } catch (const InputError& error) {
      return planner_.refuseGoal(error.what());
    }
    if (!server_.isUp()) return planner_.refuseGoal(kNoServer);
    goal_time_ = ros::Time::now().toSec();
    update();
    planner_.setGoal(waypoints, goal_time_);
    status_.publish(status(), inputs_.reader().worldFrame());
  }

  double presentHeight() const {
    const auto& held = planner_.mission().held();
    const double height = held ? held->position.at(ros::Time::now().toSec()).position.z() : 0;
    return std::clamp(height, settings_.limits.min_height, settings_.limits.max_height);
  }

  /// Whether px4ctrl has been left to itself, and so to its pilot.
  bool isSilent(double now) const {
    const auto& held = planner_.mission().held();
    if (settings_.ros.output != "px4ctrl" || planner_.status().goal.result == GoalResult::kUnderWay)
      return false;
    if (std::abs(now - goal_time_) < kSilentAfter) return false;
    return !held || held->restarts ||
           now > std::max(held->position.endTime(), held->yaw.endTime()) + kSilentAfter;
  }

  void update() {
    const ros::Time now = ros::Time::now();
    if (now.isZero() || !server_.isUp()) return;
    const bool following = piloted_ || !offboard_ || isSilent(now.toSec());
    if (std::exchange(following_, following) != following) planner_.setFollowing(following);
    if (const auto next = planner_.update(now.toSec())) {
      server_.send(*next, headerOf(now, inputs_.reader().worldFrame()));
    }
  }

  PlannerStatus status() const {
    PlannerStatus status = planner_.status();
    if (server_.isUp() && !ros::Time::now().isZero()) return status;
    status.state = FlightState::kWaiting;
    status.reason = server_.isUp() ? "use_sim_time is set, but /clock is silent" : kNoServer;
    return status;
  }

  static constexpr const char* kNoServer = "the trajectory server has not answered";

  Settings settings_;
  Planner planner_;
  SensorInputs inputs_;
  ServerLink server_;
  StatusOutput status_;
  MapOutputs map_;
  ros::Publisher markers_;
  std::vector<ros::Subscriber> subscribers_;
  std::vector<ros::ServiceServer> services_;
  Every marker_period_{0.05};
  bool piloted_ = false;
  bool offboard_ = true;
  bool following_ = false;
  double goal_time_ = -kInfinity;
};

}  // namespace
}  // namespace raptor

int main(int argc, char** argv) {
  return raptor::runNode(argc, argv, "planner_node", [](auto& setup) { raptor::PlannerNode(setup).run(); });
}
