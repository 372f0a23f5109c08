#include "raptor/nodes/mission_server.h"

#include <raptor/SetZones.h>
#include <std_msgs/Bool.h>

#include "raptor/common/input_error.h"
#include "raptor/common/mission_rules.h"
#include "raptor/common/text.h"
#include "raptor/nodes/action_results.h"
#include "raptor/nodes/status_output.h"
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/ros_io/mission_messages.h"

namespace raptor {
namespace {

void concludeMission(actionlib::ServerGoalHandle<FlyMissionAction>& handle, const MissionProgress& progress) {
  FlyMissionResult result;
  result.report = toMessage(progress);
  endGoal(handle, result, progress.result, progress.detail);
}

}  // namespace

MissionServer::MissionServer(NodeSetup& setup, Planner& planner, PlannerLink& link,
                             const MessageReader& reader, GoalInputs::Hooks hooks)
    : planner_(planner),
      link_(link),
      reader_(reader),
      hooks_(std::move(hooks)),
      server_(setup.node(), setup.control("raptor/mission"), false),
      recorded_(
          setup, "raptor/mission", [this](const FlyMissionGoal& goal) { tryToStart(goal); },
          [this] { link_.halt(false, ros::Time::now().toSec()); }),
      reports_(setup.node().advertise<MissionReport>("raptor/mission_report", 10, true)),
      client_(subscribe<std_msgs::Bool>(
          setup.node(), setup.input("raptor/link"), 5,
          [this](const auto& stays) { link_.hearClient(stays.data != 0, ros::Time::now().toSec()); })) {
  if (const std::string file = NodeSetup::file("zones"); !file.empty())
    link_.setZones(parseZones(readText(file), file));
  zones_ = setup.node().advertiseService<SetZonesRequest, SetZonesResponse>(
      setup.control("raptor/set_zones"), [this](SetZonesRequest& request, SetZonesResponse& response) {
        try {
          link_.setZones(parseZones(decodeText(request.zones, "zones"), "zones"));
          response.success = 1;
        } catch (const InputError& error) {
          response.message = error.what();
        }
        return true;
      });
  server_.registerGoalCallback([this](const Server::GoalHandle& handle) { take(handle); });
  server_.registerCancelCallback([this](const Server::GoalHandle& handle) {
    if (open_ == handle && open_id_ == link_.mission().id) link_.halt(false, ros::Time::now().toSec());
  });
  server_.start();
}

void MissionServer::take(Server::GoalHandle handle) {
  handle.setAccepted();
  if (const auto refusal = tryToStart(*handle.getGoal()))
    return concludeMission(handle, {0, handle.getGoal()->name, GoalResult::kInvalidGoal, *refusal});
  open_ = handle;
  open_id_ = link_.mission().id;
}

std::optional<std::string> MissionServer::tryToStart(const FlyMissionGoal& goal) {
  try {
    start(goal);
  } catch (const InputError& error) {
    ROS_ERROR_STREAM("a mission was refused: " << error.what());
    return error.what();
  }
  hooks_.changed();  // which ends the one before
  return std::nullopt;
}

void MissionServer::start(const FlyMissionGoal& goal) {
  const std::string name = goal.name.empty() ? "mission" : goal.name;
  MissionPlan plan = MissionPlan::parse(decodeText(goal.mission, name), name);
  if (const auto refusal = hooks_.refusal()) throw InputError(*refusal);
  const RosSettings& names = planner_.mission().settings().ros;
  if (!plan.frame.empty() && frameName(plan.frame) != frameName(names.site_frame)) {
    if (reader_.worldFrame().empty())
      throw InputError("no odometry has arrived, so the mission's frame cannot be placed");
    const Pose change =
        reader_.toWorld(names.hasSite() ? names.site_frame : "").inverse() * reader_.toWorld(plan.frame);
    if (!isUpright(change)) throw InputError("z is not up in the frame " + quote(plan.frame));
    plan = moved(plan, levelled(change, change.inverse() * planner_.mission().commandedPlace()));
  }
  if (const auto refusal = link_.startMission(plan, ros::Time::now().toSec())) throw InputError(*refusal);
}

void MissionServer::report(const PlannerStatus& status) {
  const MissionProgress& progress = link_.mission();
  if (progress.id == 0) return;
  const MissionProgress& previous = link_.previousMission();
  if (std::get<0>(published_) != progress.id && previous.id > 0) publish(previous);
  publish(progress);
  if (!open_) return;
  if (open_id_ != progress.id || progress.result != GoalResult::kUnderWay) {
    concludeMission(*open_, open_id_ == progress.id ? progress : previous);
    open_.reset();
  } else if (feedback_period_.due()) {
    FlyMissionFeedback feedback;
    feedback.report = toMessage(progress);
    feedback.status = statusMessage(status, reader_.worldFrame());
    open_->publishFeedback(feedback);
  }
}

void MissionServer::publish(const MissionProgress& progress) {
  const std::tuple state(progress.id, progress.step, progress.result, progress.steps[progress.step].result,
                         progress.is_paused);
  if (std::exchange(published_, state) == state) return;
  reports_.publish(toMessage(progress));
  const bool is_over = progress.result != GoalResult::kUnderWay;
  ROS_INFO_STREAM(progress.name << ": "
                                << (is_over ? nameOf(progress.result) + (" " + progress.detail)
                                            : describeStep(progress, progress.step)));
}

}  // namespace raptor
