#pragma once

#include <geometry_msgs/PoseStamped.h>

#include "raptor/nodes/node_setup.h"
#include "raptor/plan_manage/planner_link.h"
#include "raptor/ros_io/message_reader.h"

namespace raptor {

/// Goals as ROS gives them, and the services that end them.
class GoalInputs {
 public:
  struct Hooks {
    std::function<std::optional<std::string>()> refusal;  ///< why no goal can be taken now
    std::function<void()> changed;                        ///< called after each goal, cancel and stop
  };
  using Poses = std::vector<geometry_msgs::PoseStamped>;

  GoalInputs(NodeSetup& setup, Planner& planner, PlannerLink& link, const MessageReader& reader, Hooks hooks);

  /// `frame` is for the poses that name none. Returns the goal's id.
  int take(const Poses& poses, const std::string& frame, bool face_last);
  void end(bool emergency);

 private:
  void fly(const Poses& poses, const std::string& frame, bool face_last);
  Pose toWorld(const std::string& frame) const;
  double heightFor(const Vec3& goal) const;

  Planner& planner_;
  PlannerLink& link_;
  const MessageReader& reader_;
  Hooks hooks_;
  std::vector<ros::Subscriber> subscribers_;
  std::vector<ros::ServiceServer> services_;
};

}  // namespace raptor
