#pragma once

#include <ros/callback_queue.h>
#include <ros/spinner.h>
#include <std_srvs/Trigger.h>

#include <future>
#include <mutex>

#include "raptor/nodes/node_setup.h"
#include "raptor/plan_manage/planner_link.h"

namespace raptor {

/// raptor/take_off and raptor/land. Each answers once it has ended, so it waits on a thread of its own while
/// the planner runs on.
class GroundServices {
 public:
  GroundServices(NodeSetup& setup, PlannerLink& link);

  /// Call it from the planner's thread, after each update.
  void update(double now);

 private:
  struct Call {
    bool takes_off;
    std::promise<RequestReport> answer;
  };

  std_srvs::TriggerResponse await(bool takes_off);

  PlannerLink& link_;
  std::mutex mutex_;
  std::vector<Call> new_calls_;  ///< under the mutex
  std::optional<Call> under_way_;
  ros::CallbackQueue queue_;
  std::vector<ros::ServiceServer> services_;
  ros::AsyncSpinner spinner_{2, &queue_};  ///< two, so that a second call is refused and not kept for later
};

}  // namespace raptor
