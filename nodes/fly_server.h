#pragma once

#include <actionlib/server/action_server.h>
#include <raptor/FlyAction.h>

#include <map>

#include "raptor/nodes/goal_inputs.h"
#include "raptor/nodes/recorded_action.h"

namespace raptor {

/// The action raptor/fly. Its goals are goals like any other: one from a topic pre-empts them, and they it.
class FlyServer {
 public:
  FlyServer(NodeSetup& setup, GoalInputs& goals);

  /// Call it after each change of the status: it ends the goals that have a result, and gives feedback.
  void report(const PlannerStatus& status, const std::string& frame);

 private:
  using Server = actionlib::ActionServer<FlyAction>;

  void take(Server::GoalHandle handle);
  void cancel(const Server::GoalHandle& handle);

  GoalInputs& goals_;
  Server server_;
  RecordedAction<FlyAction> recorded_;
  std::map<int, Server::GoalHandle> open_;  ///< by the planner's id
  Every feedback_period_{0.1};
};

}  // namespace raptor
