#include "raptor/nodes/goal_inputs.h"

#include <nav_msgs/Path.h>
#include <std_srvs/Trigger.h>

#include "raptor/common/input_error.h"
#include "raptor/plan_manage/mission/mission.h"

namespace raptor {

GoalInputs::GoalInputs(NodeSetup& setup, Planner& planner, PlannerLink& link, const MessageReader& reader,
                       Hooks hooks)
    : planner_(planner), link_(link), reader_(reader), hooks_(std::move(hooks)) {
  ros::NodeHandle& node = setup.node();
  const RosSettings& names = setup.settings().ros;
  const bool faces = names.goal_heading;
  const auto place = [this, faces](const geometry_msgs::PoseStamped& goal) { take({goal}, "", faces); };
  const auto route = [this, faces](const nav_msgs::Path& path) {
    take(path.poses, path.header.frame_id, faces);
  };
  subscribers_ = {subscribe<geometry_msgs::PoseStamped>(node, setup.input(names.goal_topic), 5, place),
                  subscribe<nav_msgs::Path>(node, setup.input(names.waypoints_topic), 5, route),
                  subscribe<nav_msgs::Path>(node, setup.input("waypoint_generator/waypoints"), 5, route)};
  const auto offer = [&](const char* name, const std::function<void()>& act) {
    const auto serve = [this, act](std_srvs::TriggerRequest&, std_srvs::TriggerResponse& response) {
      act();
      response.success = 1;
      response.message = describe(planner_.status());
      return true;
    };
    services_.push_back(node.advertiseService<std_srvs::TriggerRequest, std_srvs::TriggerResponse>(
        setup.control(name), serve));
  };
  offer("raptor/cancel", [this] { end(false); });
  offer("raptor/stop", [this] { end(true); });
  offer("raptor/resume", [this] { planner_.resume(); });
  offer("raptor/pause", [this] { planner_.pause(); });
  offer("raptor/home", [this] { link_.goHome(ros::Time::now().toSec()); });
}

int GoalInputs::take(const Poses& poses, const std::string& frame, bool face_last) {
  try {
    fly(poses, frame, face_last);
  } catch (const InputError& error) {
    link_.flushGoal(ros::Time::now().toSec());
    planner_.refuseGoal(error.what());
  }
  hooks_.changed();
  return link_.newestGoalId();
}

void GoalInputs::end(bool emergency) {
  link_.halt(emergency, ros::Time::now().toSec());
  hooks_.changed();
}

void GoalInputs::fly(const Poses& poses, const std::string& frame, bool face_last) {
  Path waypoints;
  Pose last;
  for (const auto& [header, pose] : poses) {
    last = toWorld(header.frame_id.empty() ? frame : header.frame_id) * poseOf(pose);
    waypoints.push_back(last.position);
    if (pose.position.z == 0) waypoints.back().z() = heightFor(last.position);
  }
  if (face_last && !last.isRigid()) throw InputError("the heading's quaternion is not of unit length");
  if (const auto refusal = hooks_.refusal()) throw InputError(*refusal);
  link_.setGoal(waypoints, ros::Time::now().toSec(),
                face_last ? std::optional(bearing(last.rotation.col(0))) : std::nullopt);
}

/// The site lies where the planner flies by, so that a goal that is sent again is the same goal.
Pose GoalInputs::toWorld(const std::string& frame) const {
  const RosSettings& names = planner_.mission().settings().ros;
  return names.hasSite() && frameName(frame) == frameName(names.site_frame) ? planner_.siteToOdometry()
                                                                            : reader_.toWorld(frame);
}

/// For a goal that keeps the present height. One that is sent again keeps the height that it got.
double GoalInputs::heightFor(const Vec3& goal) const {
  const Mission& mission = planner_.mission();
  for (const Vec3& earlier : mission.standingGoal()) {
    if ((earlier - goal).head<2>().norm() < Mission::kSamePlace) return earlier.z();
  }
  const Vec3 here =
      mission.held() ? mission.held()->position.at(ros::Time::now().toSec()).position : Vec3::Zero();
  return std::clamp((mission.mapper().frame().toEstimate() * here).z(), planner_.limits().min_height,
                    planner_.limits().max_height);
}

}  // namespace raptor
