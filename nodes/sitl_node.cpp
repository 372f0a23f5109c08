// A world for a running PX4 SIH or ArduPilot SITL: it renders the sensors from the autopilot's true pose,
// flies a sortie through the onboard nodes, and judges and reports it as `raptor fly` does.
#include <dynamic_reconfigure/Reconfigure.h>
#include <geometry_msgs/PoseStamped.h>
#include <raptor/FlyMissionAction.h>
#include <ros/ros.h>
#include <std_srvs/Trigger.h>
#include <tf2_msgs/TFMessage.h>

#include "raptor/common/input_error.h"
#include "raptor/common/mission_rules.h"
#include "raptor/common/text.h"
#include "raptor/nodes/live_flight.h"
#include "raptor/nodes/mavros_client.h"
#include "raptor/nodes/sensor_outputs.h"
#include "raptor/nodes/simulation_setup.h"
#include "raptor/nodes/world_markers.h"
#include "raptor/ros_io/action_client.h"
#include "raptor/tools/report/flight_report.h"
#include "raptor/tools/report/report_files.h"
#include "raptor/uav_simulator/conditions.h"

namespace raptor {
namespace {

Scenario scenarioOfParameters(const NodeSetup& setup) {
  Scenario scenario(worldOfParameters());
  scenario.seed = static_cast<int>(seedOfParameters());
  scenario.settings = setup.settings();
  LimitSettings& limits = scenario.settings.limits;
  limits.max_height = std::min(limits.max_height, scenario.world->ceiling);
  applyConditions("ekf", scenario.simulator);  // so that the judge allows for a real estimate's errors
  readSimulatorParameters(setup, scenario.simulator, scenario.simulationTable());
  if (scenario.world->has_floor && NodeSetup::parameter("start").empty()) scenario.start.z() = 0;
  scenario.startOnGround();
  scenario.lands = NodeSetup::parameter("land") == "true";
  if (const std::string file = NodeSetup::file("mission"); !file.empty()) {
    scenario.setMission(MissionPlan::load(file));
    if (scenario.mission->steps.front().kind != MissionStep::kTakeOff)
      throw InputError(file + ": the vehicle starts on the ground, so the first step must be take_off");
  }
  if (scenario.waypoints.empty() && NodeSetup::parameter("fly") == "true")
    throw InputError("fly is true, but the world has no goal");
  return scenario;
}

RequestReport trigger(const std::string& service) {
  std_srvs::Trigger call;
  if (!ros::service::call(service, call)) return {0, RequestResult::kFailed, service + " did not answer"};
  return {0, call.response.success != 0 ? RequestResult::kDone : RequestResult::kFailed,
          call.response.message};
}

class SitlNode {
 public:
  explicit SitlNode(NodeSetup& setup)
      : scenario_(scenarioOfParameters(setup)),
        report_(NodeSetup::file("report")),
        flight_(setup, scenario_),
        sensors_(setup, *scenario_.world, scenario_.simulator, scenario_.seed),
        goals_(setup.node().advertise<geometry_msgs::PoseStamped>(scenario_.settings.ros.goal_topic, 1)),
        drawing_(setup, *scenario_.world, worldFrame()),
        frames_(setup.node().advertise<tf2_msgs::TFMessage>("/tf", 1)) {
    if (!report_.empty()) checkOutputPath(report_, ".html");
    drawing_.publish(scenario_.start.z(), 0);
  }

  /// An autopilot that has just started refuses to arm until its estimate has settled, so a take-off that is
  /// refused is tried again for a while.
  void run() {
    constexpr double kPatience = 90;  // s
    constexpr double kPause = 3;      // s
    const bool flies = NodeSetup::parameter("fly") == "true";
    const ros::Time deadline = ros::Time::now() + ros::Duration(kPatience);
    while (awaitAutopilot(deadline)) {
      flight_.begin();
      limitHeights();
      while (!flies && tick()) flight_.observe();
      FlightRecording recording(scenario_);
      const std::optional<FlightResult> result = fly(recording);
      if (!result) return;
      const bool may_retry = result->score.outcome == "no_take_off" && ros::Time::now() < deadline;
      for (const double until = flight_.time() + kPause; may_retry && flight_.time() < until && tick();)
        continue;
      if (!may_retry || flight_.whatIsMissing()) return report(*result, recording);
    }
  }

 private:
  static std::string worldFrame() { return NodeSetup::ownName("sitl_world"); }

  bool tick() {
    handleMessages(0);
    if (const auto truth = flight_.truePose()) {
      const double time = goal_time_ ? flight_.time() : 0;
      sensors_.moveTo({truth->first, goal_time_ ? time - *goal_time_ : -1, time, truth->second});
      drawing_.publish(truth->second.position.z(), time);
    }
    if (frame_period_.due() && !flight_.odometryFrame().empty()) {
      tf2_msgs::TFMessage links;
      links.transforms = {
          linkOf(headerOf(ros::Time::now(), flight_.odometryFrame()), worldFrame(), flight_.toOdometry())};
      frames_.publish(links);
    }
    rate_.sleep();
    return ros::ok();
  }

  bool awaitAutopilot(const ros::Time& deadline) {
    Every asking(3);
    std::string told;
    while (tick()) {
      const std::optional<std::string> missing = flight_.whatIsMissing();
      if (!missing) return true;
      if (ros::Time::now() > deadline) throw InputError(*missing);
      if (!asking.due()) continue;
      if (std::exchange(told, *missing) != *missing) ROS_INFO_STREAM("waiting: " << told);
      askForStreams();
    }
    return false;
  }

  /// Neither sends its true pose unasked, and ArduPilot does not send its estimate.
  void askForStreams() const {
    constexpr uint32_t kAttitude = 30;
    constexpr uint32_t kLocalPosition = 32;
    const auto ask = [&](uint32_t message, float rate) {
      callMavros(scenario_.settings.ros.mavros_namespace, wire::kSetRate, {{message, rate}});
    };
    if (AutopilotProfile::of(scenario_.settings).firmware == AutopilotProfile::Firmware::kPx4)
      return ask(TrueStateReader::kHilStateQuaternion, 100);
    ask(TrueStateReader::kSimState, 100);
    ask(kAttitude, 100);
    ask(kLocalPosition, 30);
  }

  /// The world's heights are not the odometry's.
  void limitHeights() const {
    const LimitSettings& limits = scenario_.settings.limits;
    dynamic_reconfigure::Reconfigure call;
    for (const auto& [name, height] :
         {std::pair("min_height", limits.min_height), {"max_height", limits.max_height}}) {
      auto& change = call.request.config.doubles.emplace_back();
      change.name = name;
      change.value = height + flight_.toOdometry().position.z();
    }
    if (!ros::service::call("raptor/limits/set_parameters", call))
      throw InputError("the planner took no limits");
  }

  /// Nothing if it is interrupted.
  std::optional<FlightResult> fly(FlightRecording& recording) {
    constexpr double kLongestSilence = 0.15;  // s, on a computer that also renders and simulates
    Sortie sortie(scenario_);
    Judge judge(scenario_, sortie, kLongestSilence);
    RequestReport request;
    for (int earlier_goal = 0; tick();) {
      if (mission_refusal_) throw InputError("the mission was refused: " + *mission_refusal_);
      if (isReady(request_)) request = request_.get();
      std::optional<DepthFrame> image = sensors_.takeImage();
      if (image) recording.addImage(*image);
      for (Observation& now : flight_.observe()) {
        if (!goal_time_) earlier_goal = now.status->goal.id;
        now.goal_is_pending = now.progress == nullptr && now.status->goal.id == earlier_goal;
        now.request = request;
        now.events.sensed = sight_period_.due();
        recording.observe(now);
        if (!judge.observe(now)) return judge.finish(now);
        if (const auto stage = sortie.advance(now)) request = order(*stage, request);
      }
    }
    return std::nullopt;
  }

  RequestReport order(Sortie::Stage stage, const RequestReport& last) {
    if (stage == Sortie::Stage::kTakeOff || stage == Sortie::Stage::kLanding) {
      request_ = std::async(std::launch::async, trigger,
                            stage == Sortie::Stage::kTakeOff ? "raptor/take_off" : "raptor/land");
      return {0, RequestResult::kUnderWay, ""};
    }
    if (stage == Sortie::Stage::kGoal && scenario_.mission) {
      sendMission();
    } else if (stage == Sortie::Stage::kGoal) {
      geometry_msgs::PoseStamped goal;
      goal.header = headerOf(ros::Time::now(), flight_.odometryFrame());
      put(goal.pose.position, flight_.toOdometry() * scenario_.waypoints.back());
      goal.pose.orientation.w = 1;
      goals_.publish(goal);
    }
    if (stage == Sortie::Stage::kGoal) goal_time_ = flight_.time();
    return last;
  }

  void sendMission() {
    FlyMissionGoal goal;
    MissionPlan plan = moved(*scenario_.mission, flight_.toOdometry());
    plan.frame = flight_.odometryFrame();
    goal.mission = toYaml(plan);
    goal.name = plan.name;
    missions_.sendGoal(goal, [this](const auto& /*state*/, const FlyMissionResultConstPtr& result) {
      if (result && result->report.id == 0) mission_refusal_ = result->report.detail;
    });
  }

  void report(const FlightResult& result, const FlightRecording& recording) const {
    std::cout << summaryOf(result) << toText(figuresOf(result)) << std::endl;
    const std::string command =
        "roslaunch raptor sitl.launch autopilot:=" + scenario_.settings.vehicle.controller +
        " world:=" + NodeSetup::parameter("world");
    if (!report_.empty()) writeFlightReport(report_, command, scenario_, result, recording);
  }

  const Scenario scenario_;
  const std::string report_;
  LiveFlight flight_;
  SensorOutputs sensors_;
  ros::Publisher goals_;
  WorldMarkers drawing_;
  ros::Publisher frames_;
  actionlib::SimpleActionClient<FlyMissionAction> missions_{"raptor/mission", false};
  std::optional<std::string> mission_refusal_;
  std::future<RequestReport> request_;
  std::optional<double> goal_time_;
  ros::WallRate rate_{200};
  Every frame_period_{0.1};
  Every sight_period_{0.03};
};

}  // namespace
}  // namespace raptor

int main(int argc, char** argv) {
  return raptor::runNode(argc, argv, "sitl_node", [](auto& setup) { raptor::SitlNode(setup).run(); });
}
