#pragma once

#include <actionlib_msgs/GoalID.h>

#include "raptor/nodes/node_setup.h"

namespace raptor {

/// In a replay, hears the goals and the cancels that an action's client sent when the bag was recorded. They
/// come again in each loop, and no client awaits their results. So they bypass the action's server.
template <class Action>
class RecordedAction {
 public:
  using Sent = typename Action::_action_goal_type;

  RecordedAction(NodeSetup& setup, const std::string& name,
                 std::function<void(const typename Sent::_goal_type&)> take, std::function<void()> cancel) {
    if (!setup.isReplay()) return;
    goals_ = subscribe<Sent>(setup.node(), setup.input(name + "/goal"), 5, [this, take](const Sent& sent) {
      newest_ = sent.goal_id.id;
      take(sent.goal);
    });
    cancels_ = subscribe<actionlib_msgs::GoalID>(setup.node(), setup.input(name + "/cancel"), 5,
                                                 [this, cancel](const actionlib_msgs::GoalID& goal) {
                                                   if (newest_ && (goal.id.empty() || goal.id == newest_))
                                                     cancel();
                                                 });
  }
  RecordedAction(const RecordedAction&) = delete;
  RecordedAction& operator=(const RecordedAction&) = delete;

 private:
  std::optional<std::string> newest_;  ///< the id of that goal
  ros::Subscriber goals_;
  ros::Subscriber cancels_;
};

}  // namespace raptor
