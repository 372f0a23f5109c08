// The simulated vehicle and its sensors, in real time, on the topics that the onboard nodes use.
#include <raptor/Status.h>
#include <ros/ros.h>

#include <mutex>
#include <thread>

#include "raptor/common/input_error.h"
#include "raptor/common/mount.h"
#include "raptor/common/text.h"
#include "raptor/nodes/command_output.h"
#include "raptor/nodes/status_output.h"
#include "raptor/nodes/world_markers.h"
#include "raptor/ros_io/message_reader.h"
#include "raptor/ros_io/wire_messages.h"
#include "raptor/uav_simulator/conditions.h"
#include "raptor/uav_simulator/world_file.h"

namespace raptor {
namespace {

constexpr double kFrameRate = 30;  // Hz
constexpr const char* kWorldFrame = "world";
constexpr const char* kBodyFrame = "base_link";
constexpr const char* kCameraFrame = "camera_depth_optical_frame";
constexpr const char* kLidarFrame = "lidar";

double numberParameter(const std::string& name, double fallback) {
  const std::string text = NodeSetup::parameter(name);
  return text.empty() ? fallback : TextRow{name, {text}}.number(0);
}

World worldOfParameters() {
  const std::string name = NodeSetup::parameter("world");
  const bool is_file = name.find_first_of("/.") != std::string::npos;
  World world = loadWorld(is_file        ? NodeSetup::file("world")
                          : name.empty() ? "forest"
                                         : name,
                          numberParameter("density", 0.2), std::llround(numberParameter("seed", 1)));
  if (const std::string start = NodeSetup::parameter("start"); !start.empty()) {
    const TextRow row = parseRow("start", start);
    row.expect(3, "x,y,z");
    world.start = row.point(0);
  }
  if (!world.start) throw InputError(name + " has no start: give start:=x,y,z");
  return world;
}

SimulatorSettings simulatorOfParameters(const NodeSetup& setup) {
  SimulatorSettings settings;
  for (const std::string& name : parseRow("conditions", NodeSetup::parameter("conditions")).words)
    applyConditions(name, settings);
  for (const auto& [key, value] : setup.simulatorSettings()) setField(settings.table(), key, value);
  for (const auto& [key, value] : NodeSetup::assignments("sim")) setField(settings.table(), key, value);
  return settings;
}

geometry_msgs::TransformStamped linkOf(const std_msgs::Header& header, const char* child, const Pose& pose) {
  geometry_msgs::TransformStamped link;
  link.header = header;
  link.child_frame_id = child;
  put(link.transform.translation, pose.position);
  putRotation(link.transform.rotation, pose.rotation);
  return link;
}

class SimulatorNode {
 public:
  explicit SimulatorNode(NodeSetup& setup)
      : settings_(setup.settings()),
        simulator_(simulatorOfParameters(setup)),
        seed_(std::llround(numberParameter("seed", 1))),
        node_(setup.node()),
        world_(worldOfParameters()),
        vehicle_(*world_.start, world_.start_yaw, simulator_, seed_),
        diagnostics_(setup, "raptor: simulator"),
        odometry_(node_.advertise<nav_msgs::Odometry>(settings_.ros.odom_topic, 20)),
        transforms_(node_.advertise<tf2_msgs::TFMessage>("/tf", 20)),
        mounts_(node_.advertise<tf2_msgs::TFMessage>("/tf_static", 1, true)),
        drawing_(node_.advertise<visualization_msgs::MarkerArray>("raptor/sim/world", 1, true)),
        walkers_(node_.advertise<visualization_msgs::MarkerArray>("raptor/sim/walkers", 1)),
        commands_(subscribe<wire::PositionCommand<false>>(node_, commandTopic(settings_.ros), 1,
                                                          [this](const auto& message) { obey(message); })) {
    if (settings_.ros.output != "position_command") {
      throw InputError("ros.output is " + settings_.ros.output + "; the simulator takes position_command");
    }
    command_.position = *world_.start;
    command_.yaw = world_.start_yaw;
    tf2_msgs::TFMessage mounts;
    const std_msgs::Header body = headerOf(ros::Time::now(), kBodyFrame);
    mounts.transforms = {linkOf(body, kCameraFrame, cameraMount(settings_.sensor)),
                         linkOf(body, kLidarFrame, lidarMount(settings_.lidar))};
    mounts_.publish(mounts);
    drawing_.publish(drawWorld(world_, headerOf(ros::Time(), kWorldFrame)));
    if (NodeSetup::parameter("fly") == "true") sendGoalWhenReady();
  }

  void run() {
    std::thread sensors([this] { sense(); });
    ros::Time last = ros::Time::now();
    for (ros::WallRate rate(200); ros::ok(); rate.sleep()) {
      handleMessages(0);
      const ros::Time now = ros::Time::now();
      vehicle_.autopilot().hear(command_, heard_.isZero() ? 0 : (last - heard_).toSec());
      if (!crashed_) vehicle_.fly(std::clamp((now - last).toSec(), 0.0, 0.5), flightTime(last));
      last = now;
      judge(now);
      if (!world_.walkers.empty() && walker_period_.due())
        walkers_.publish(drawWalkers(world_, walkingTime(now), headerOf(ros::Time(), kWorldFrame)));
      publishState(now);
    }
    sensors.join();
  }

 private:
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
      goal.header = headerOf(ros::Time::now(), kWorldFrame);
      put(goal.pose.position, *world_.goal);
      goal.pose.orientation.w = 1;
      goal_.publish(goal);
      status_.shutdown();
    });
  }

  void judge(const ros::Time& now) {
    const Pose pose = vehicle_.state().pose;
    clearance_ = std::min(clearance_, world_.clearance(pose.position, walkingTime(now)));
    if (!crashed_ && clearance_ < settings_.vehicle.body_radius) {
      crashed_ = true;
      vehicle_.place({pose});
      ROS_ERROR_STREAM("collision at " << toText(pose.position) << "; the vehicle stays there");
    }
    if (!report_period_.due()) return;
    diagnostics_.publish(crashed_ ? Diagnostics::kError : Diagnostics::kOk,
                         crashed_ ? "collision" : "no collision", {{"least_clearance", clearance_}});
  }

  void publishState(const ros::Time& now) {
    const RigidState state = vehicle_.estimate();
    nav_msgs::Odometry message;
    message.header = headerOf(now, kWorldFrame);
    message.child_frame_id = kBodyFrame;
    put(message.pose.pose.position, state.pose.position);
    putRotation(message.pose.pose.orientation, state.pose.rotation);
    put(message.twist.twist.linear, reportedTwist(state, settings_.vehicle.twist_frame));
    put(message.twist.twist.angular, state.angular_velocity);
    odometry_.publish(message);
    if (transform_period_.due()) {
      tf2_msgs::TFMessage links;
      links.transforms = {linkOf(message.header, kBodyFrame, state.pose)};
      transforms_.publish(links);
    }
    const std::lock_guard lock(mutex_);
    seen_from_ = {now, flightTime(now), vehicle_.state().pose};
  }

  /// Rendering has its own thread, so that it does not hold up the odometry.
  void sense() {
    const auto images = node_.advertise<sensor_msgs::Image>(settings_.ros.depth_topic, 2);
    const auto infos = node_.advertise<sensor_msgs::CameraInfo>(settings_.ros.camera_info_topic, 2);
    const auto clouds = node_.advertise<sensor_msgs::PointCloud2>(settings_.ros.cloud_topic, 2);
    const std::unique_ptr<Renderer> renderer = makeRenderer(world_);
    ROS_INFO_STREAM("depth is rendered by: " << renderer->description());
    SimulatedCamera camera(simulator_.camera, settings_.sensor, seed_);
    Random random(seed_);
    std::deque<std::pair<ros::Time, DepthFrame>> exposed;
    ros::WallRate rate(kFrameRate);
    for (int frame = 0; ros::ok(); ++frame, rate.sleep()) {
      std::unique_lock lock(mutex_);
      const auto [stamp, time, body] = seen_from_;
      lock.unlock();
      if (stamp.isZero()) continue;
      renderer->time = walkingTime(stamp);
      if (simulator_.hasCamera()) exposed.emplace_back(stamp, camera.capture(*renderer, time, body));
      for (; static_cast<double>(exposed.size()) > std::round(simulator_.camera.delay * kFrameRate);
           exposed.pop_front()) {
        publishImage(exposed.front().second,
                     exposed.front().first + ros::Duration(simulator_.camera.stamp_error), images, infos);
      }
      if (!simulator_.hasLidar() || frame % 3 != 0) continue;
      std::vector<float> values;
      for (const auto& point :
           simulateLidar(*renderer, 0, body, settings_, simulator_.lidar, random).points) {
        values.insert(values.end(), point.data(), point.data() + 3);
      }
      clouds.publish(cloudMessage(headerOf(stamp, kLidarFrame), values, 3));
    }
  }

  static void publishImage(const DepthFrame& frame, const ros::Time& stamp, const ros::Publisher& images,
                           const ros::Publisher& infos) {
    const Camera& camera = frame.camera;
    sensor_msgs::CameraInfo info;
    sensor_msgs::Image image;
    image.header = info.header = headerOf(stamp, kCameraFrame);
    image.width = info.width = camera.width;
    image.height = info.height = camera.height;
    info.distortion_model = "plumb_bob";
    info.D.resize(5);
    info.K = {camera.fx, 0, camera.cx, 0, camera.fy, camera.cy, 0, 0, 1};
    info.R = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    info.P = {camera.fx, 0, camera.cx, 0, 0, camera.fy, camera.cy, 0, 0, 0, 1, 0};
    image.encoding = "16UC1";
    image.step = 2 * camera.width;
    const auto* const bytes = reinterpret_cast<const uint8_t*>(frame.millimetres.data());
    image.data.assign(bytes, bytes + 2 * frame.millimetres.size());
    infos.publish(info);
    images.publish(image);
  }

  const Settings settings_;
  const SimulatorSettings simulator_;
  const uint64_t seed_;
  ros::NodeHandle& node_;
  const World world_;
  SimulatedVehicle vehicle_;
  Diagnostics diagnostics_;
  ros::Publisher odometry_, transforms_, mounts_, drawing_, walkers_, goal_;
  ros::Subscriber commands_, status_;
  Every report_period_{0.5};
  Every transform_period_{0.02};
  Every walker_period_{0.05};
  const ros::Time started_ = ros::Time::now();
  Command command_;
  ros::Time heard_;
  ros::Time set_off_;
  double clearance_ = kInfinity;
  bool crashed_ = false;
  std::mutex mutex_;
  std::tuple<ros::Time, double, Pose> seen_from_;  ///< the stamp, the flight's time and the true pose
};

}  // namespace
}  // namespace raptor

int main(int argc, char** argv) {
  return raptor::runNode(argc, argv, "simulator_node",
                         [](auto& setup) { raptor::SimulatorNode(setup).run(); });
}
