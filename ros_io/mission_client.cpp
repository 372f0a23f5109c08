#include "raptor/ros_io/mission_client.h"

#include <geometry_msgs/PoseStamped.h>
#include <raptor/FlyMissionAction.h>
#include <raptor/SetZones.h>
#include <ros/ros.h>
#include <std_msgs/Bool.h>

#include <csignal>

#include "raptor/common/input_error.h"
#include "raptor/ros_io/action_client.h"
#include "raptor/ros_io/mavros_messages.h"
#include "raptor/ros_io/message_reader.h"
#include "raptor/ros_io/mission_messages.h"

namespace raptor {
namespace {

constexpr double kPatience = 10;  // s

volatile std::sig_atomic_t is_interrupted = 0;

/// The node lasts until the program ends.
ros::NodeHandle connect() {
  if (ros::isStarted()) return {};
  ros::init(
      ros::M_string(), "raptor_mission",
      ros::init_options::AnonymousName | ros::init_options::NoSigintHandler | ros::init_options::NoRosout);
  if (!ros::master::check())
    throw InputError("no ROS master answers at " + ros::master::getURI() + "; launch raptor first");
  ros::start();
  return {};
}

void spinUntil(const std::function<bool()>& is_done, const std::string& otherwise) {
  for (const auto deadline = ros::SteadyTime::now() + ros::WallDuration(kPatience); !is_done();
       ros::spinOnce()) {
    if (ros::SteadyTime::now() > deadline) throw InputError(otherwise);
    ros::WallDuration(0.02).sleep();
  }
}

template <class Message>
Message firstOn(ros::NodeHandle& node, const std::string& topic) {
  std::optional<Message> first;
  const ros::Subscriber subscriber = node.subscribe<Message>(
      topic, 1, [&](const boost::shared_ptr<const Message>& message) { first = *message; });
  spinUntil([&] { return first.has_value(); }, "nothing came on " + node.resolveName(topic) +
                                                   ", so the autopilot's home is not known; give --origin");
  return *first;
}

}  // namespace

AutopilotHome askForHome(const std::string& mavros_namespace) {
  ros::NodeHandle node = connect();
  const auto home = firstOn<wire::HomePosition>(node, mavros_namespace + "/home_position/home");
  const auto pose = firstOn<geometry_msgs::PoseStamped>(node, mavros_namespace + "/local_position/pose");
  return {{home.latitude, home.longitude, vectorOf(home.position)}, pose.header.frame_id};
}

void sendZones(const std::string& yaml, const std::string& name) {
  ros::ServiceClient client = connect().serviceClient<SetZones>("raptor/set_zones");
  const std::string silent = "the planner does not answer on " + client.getService();
  spinUntil([&] { return client.exists(); }, silent);
  SetZones call;
  call.request.zones = yaml;
  if (!client.call(call)) throw InputError(silent);
  if (call.response.success == 0) throw InputError(name + ": " + call.response.message);
}

MissionProgress flyMission(const std::string& yaml, const std::string& name,
                           const std::function<void(const MissionProgress&, const std::string&)>& watch) {
  ros::NodeHandle node = connect();
  const ros::Publisher link = node.advertise<std_msgs::Bool>("raptor/link", 5);
  const auto beat = [&](bool stays) {
    std_msgs::Bool message;
    message.data = static_cast<uint8_t>(stays);
    link.publish(message);
  };
  actionlib::SimpleActionClient<FlyMissionAction> client(node, "raptor/mission", false);
  spinUntil([&] { return client.isServerConnected(); },
            "the planner does not answer on " + node.resolveName("raptor/mission"));

  FlyMissionGoal goal;
  goal.mission = yaml;
  goal.name = name;
  ros::SteadyTime heard = ros::SteadyTime::now();
  std::signal(SIGINT, [](int /*signal*/) { is_interrupted = 1; });
  client.sendGoal(goal, {}, {}, [&](const FlyMissionFeedbackConstPtr& feedback) {
    heard = ros::SteadyTime::now();
    watch(fromMessage(feedback->report), feedback->status.reason);
  });
  for (; !client.getState().isDone(); ros::spinOnce()) {
    if (ros::SteadyTime::now() > heard + ros::WallDuration(kPatience))
      throw InputError("the planner has fallen silent; if only the link is lost, the mission goes on");
    if (is_interrupted != 0) client.cancelGoal();
    beat(true);
    ros::WallDuration(0.1).sleep();
  }
  beat(false);
  ros::WallDuration(0.3).sleep();  // for that to leave
  if (client.getState() == actionlib::SimpleClientGoalState::LOST)
    throw InputError("the planner has lost the mission, as after a restart");
  return fromMessage(client.getResult()->report);
}

}  // namespace raptor
