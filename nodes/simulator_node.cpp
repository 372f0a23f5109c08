// The simulated vehicle and its sensors, in real time, on the topics that the onboard nodes use.
#include <raptor/Status.h>
#include <ros/ros.h>
#include <std_msgs/Bool.h>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"
#include "raptor/nodes/command_output.h"
#include "raptor/nodes/sensor_outputs.h"
#include "raptor/nodes/simulation_setup.h"
#include "raptor/nodes/status_output.h"
#include "raptor/nodes/world_markers.h"
#include "raptor/ros_io/message_reader.h"
#include "raptor/ros_io/wire_messages.h"

namespace raptor {
namespace {

SimulatorSettings simulatorOfParameters(const NodeSetup& setup) {
  SimulatorSettings settings;
  readSimulatorParameters(setup, settings, settings.table());
  return settings;
}

/// A start on the floor is one at rest there.
Vec3 startOf(const World& world) {
  Vec3 start = *world.start;
  if (world.has_floor && start.z() >= 0) start.z() = std::max(start.z(), SimulatedVehicle::kRestHeight);
  return start;
}

class SimulatorNode {
 public:
  explicit SimulatorNode(NodeSetup& setup)
      : settings_(setup.settings()),
        simulator_(simulatorOfParameters(setup)),
        node_(setup.node()),
        world_(worldOfParameters()),
        vehicle_(startOf(world_), world_.start_yaw, simulator_, seedOfParameters()),
        sensors_(setup, world_, simulator_, seedOfParameters()),
        drawing_(setup, world_, trueFrame()),
        diagnostics_(setup, "raptor: simulator"),
        odometry_(node_.advertise<nav_msgs::Odometry>(settings_.ros.odom_topic, 20)),
        transforms_(node_.advertise<tf2_msgs::TFMessage>("/tf", 20)),
        landed_(node_.advertise<std_msgs::Bool>("raptor/landed", 1)),
        commands_(subscribe<wire::PositionCommand<false>>(node_, commandTopic(settings_.ros), 1,
                                                          [this](const auto& message) { obey(message); })) {
    if (settings_.ros.output != "position_command") {
      throw InputError("ros.output is " + settings_.ros.output + "; the simulator takes position_command");
    }
    vehicle_.autopilot().setMode("OFFBOARD");  // in which any controller obeys plain commands
    vehicle_.meetGround(world_);
    drawing_.publish(vehicle_.state().pose.position.z(), 0);
    if (NodeSetup::parameter("fly") == "true") sendGoalWhenReady();
  }

  void run() {
    ros::Time last = ros::Time::now();
    for (ros::WallRate rate(200); ros::ok(); rate.sleep()) {
      handleMessages(0);
      const ros::Time now = ros::Time::now();
      if (!heard_.isZero()) vehicle_.autopilot().hear(command_, (last - heard_).toSec());
      if (!crashed_) vehicle_.fly(std::clamp((now - last).toSec(), 0.0, 0.5), flightTime(last));
      last = now;
      vehicle_.meetGround(world_);
      judge(now);
      drawing_.publish(vehicle_.state().pose.position.z(), walkingTime(now));
      publishState(now);
    }
  }

 private:
  /// That of the true world. Without a site, it is taken for the odometry's.
  std::string trueFrame() const { return settings_.ros.hasSite() ? settings_.ros.site_frame : "world"; }
  /// On a site, each vehicle has its own.
  std::string odometryFrame() const {
    return settings_.ros.hasSite() ? NodeSetup::ownName("world") : "world";
  }

  void obey(const wire::PositionCommand<false>& message) {
    command_ = {vectorOf(message.position),
                vectorOf(message.velocity),
                vectorOf(message.acceleration),
                Vec3::Zero(),
                message.yaw,
                message.yaw_dot};
    heard_ = message.header.stamp;
    if (set_off_.isZero() && (!command_.velocity.isZero() || command_.yaw_rate != 0)) set_off_ = heard_;
  }

  /// Faults are timed from the first command to move.
  double flightTime(const ros::Time& now) const { return set_off_.isZero() ? -1 : (now - set_off_).toSec(); }

  /// Walkers do not wait for a goal.
  double walkingTime(const ros::Time& now) const { return (now - started_).toSec(); }

  void sendGoalWhenReady() {
    if (!world_.goal) throw InputError("fly is true, but the world has no goal");
    goal_ = node_.advertise<geometry_msgs::PoseStamped>(settings_.ros.goal_topic, 1, true);
    status_ = subscribe<Status>(node_, "raptor/status", 1, [this](const Status& status) {
      if (status.state != Status::IDLE) return;
      geometry_msgs::PoseStamped goal;
      goal.header = headerOf(ros::Time::now(), trueFrame());
      put(goal.pose.position, *world_.goal);
      goal.pose.orientation.w = 1;
      goal_.publish(goal);
      status_.shutdown();
    });
  }

  void judge(const ros::Time& now) {
    constexpr double kGentle = 1.2;  // m/s at which it may touch the ground
    const Pose pose = vehicle_.state().pose;
    const double body = settings_.vehicle.body_radius;
    const bool is_gentle = vehicle_.state().velocity.norm() < kGentle;
    clearance_ =
        std::min(clearance_, is_gentle ? world_.clearanceBesideGround(pose.position, walkingTime(now), body)
                                       : world_.clearance(pose.position, walkingTime(now)));
    if (!crashed_ && clearance_ < body) {
      crashed_ = true;
      vehicle_.place({pose});
      ROS_ERROR_STREAM("collision at " << toText(pose.position) << "; the vehicle stays there");
    }
    if (!report_period_.due()) return;
    diagnostics_.publish(crashed_ ? Diagnostics::kError : Diagnostics::kOk,
                         crashed_ ? "collision" : "no collision",
                         {{"least_clearance", clearance_},
                          {"true_x", pose.position.x()},
                          {"true_y", pose.position.y()},
                          {"true_z", pose.position.z()}});
  }

  void publishState(const ros::Time& now) {
    const RigidState state = vehicle_.estimate();
    nav_msgs::Odometry message;
    message.header = headerOf(now, odometryFrame());
    message.child_frame_id = bodyFrame();
    put(message.pose.pose.position, state.pose.position);
    putRotation(message.pose.pose.orientation, state.pose.rotation);
    put(message.twist.twist.linear, reportedTwist(state, settings_.vehicle.twist_frame));
    put(message.twist.twist.angular, state.angular_velocity);
    odometry_.publish(message);
    if (transform_period_.due()) {
      tf2_msgs::TFMessage links;
      links.transforms = {linkOf(message.header, bodyFrame(), state.pose)};
      transforms_.publish(links);
    }
    if (trueFrame() != odometryFrame() && localiser_period_.due()) {
      tf2_msgs::TFMessage links;
      links.transforms = {linkOf(headerOf(now, trueFrame()), odometryFrame(), vehicle_.localise().inverse())};
      transforms_.publish(links);
    }
    if (landed_period_.due()) {
      std_msgs::Bool landed;
      landed.data = static_cast<uint8_t>(vehicle_.autopilot().isLanded());
      landed_.publish(landed);
    }
    sensors_.moveTo({now, flightTime(now), walkingTime(now), vehicle_.state().pose});
  }

  const Settings settings_;
  const SimulatorSettings simulator_;
  ros::NodeHandle& node_;
  const World world_;
  SimulatedVehicle vehicle_;
  SensorOutputs sensors_;
  WorldMarkers drawing_;
  Diagnostics diagnostics_;
  ros::Publisher odometry_, transforms_, landed_, goal_;
  ros::Subscriber commands_, status_;
  Every report_period_{0.5};
  Every transform_period_{0.02};
  Every landed_period_{0.2};
  Every localiser_period_{SimulatedVehicle::kLocaliserPeriod};
  const ros::Time started_ = ros::Time::now();
  Command command_;
  ros::Time heard_;
  ros::Time set_off_;
  double clearance_ = kInfinity;
  bool crashed_ = false;
};

}  // namespace
}  // namespace raptor

int main(int argc, char** argv) {
  return raptor::runNode(argc, argv, "simulator_node",
                         [](auto& setup) { raptor::SimulatorNode(setup).run(); });
}
