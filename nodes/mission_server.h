#pragma once

#include <actionlib/server/action_server.h>
#include <raptor/FlyMissionAction.h>

#include "raptor/nodes/goal_inputs.h"
#include "raptor/nodes/recorded_action.h"

namespace raptor {

/// The action raptor/mission, its report, the zones, and the link that the failsafe watches.
class MissionServer {
 public:
  MissionServer(NodeSetup& setup, Planner& planner, PlannerLink& link, const MessageReader& reader,
                GoalInputs::Hooks hooks);

  /// Call it after each change of the status.
  void report(const PlannerStatus& status);

 private:
  using Server = actionlib::ActionServer<FlyMissionAction>;

  void take(Server::GoalHandle handle);
  /// Returns why it is refused, if it is.
  std::optional<std::string> tryToStart(const FlyMissionGoal& goal);
  void start(const FlyMissionGoal& goal);
  void publish(const MissionProgress& progress);

  Planner& planner_;
  PlannerLink& link_;
  const MessageReader& reader_;
  GoalInputs::Hooks hooks_;
  Server server_;
  RecordedAction<FlyMissionAction> recorded_;
  std::optional<Server::GoalHandle> open_;
  int open_id_ = 0;
  ros::Publisher reports_;
  ros::Subscriber client_;
  ros::ServiceServer zones_;
  std::tuple<int, size_t, GoalResult, GoalResult, bool> published_{};  ///< what a report changes with
  Every feedback_period_{0.2};
};

}  // namespace raptor
