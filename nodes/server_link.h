#pragma once

#include "raptor/common/input_error.h"
#include "raptor/nodes/node_setup.h"
#include "raptor/nodes/plan_messages.h"
#include "raptor/plan_manage/planner.h"

namespace raptor {

/// The planner's end of the connection to the trajectory server. It keeps the planner's idea of what is being
/// flown true: after a plan was dropped as late, and after either process has started again.
class ServerLink {
 public:
  ServerLink(NodeSetup& setup, Planner& planner)
      : planner_(planner),
        plans_(setup.node().advertise<FlightPlan>(setup.control("raptor/plan"), 20)),
        answers_(subscribe<FlightPlan>(setup.node(), setup.control("raptor/held"), 10,
                                       [this](const FlightPlan& answer) { take(answer); })) {}

  bool isUp() const { return greeted_ && plans_.getNumSubscribers() > 0; }

  void send(const Trajectory& trajectory, const std_msgs::Header& header) {
    FlightPlan message = toMessage(trajectory);
    message.header = header;
    message.id = ++sent_;
    plans_.publish(message);
  }

 private:
  void take(const FlightPlan& answer) {
    if (answer.id != 0 && answer.id != sent_) return;  // a later plan is on its way, and gets its own answer
    if (answer.id != 0)
      planner_.reportFault("a plan reached the server too late; raise planner.lead if this recurs");
    if (const auto held = fromMessage(answer)) {
      planner_.adopt(*held);
    } else if (sent_ > 0) {
      throw InputError("the trajectory server has started again and holds nothing; restart the launch file");
    }
    greeted_ = true;
  }

  Planner& planner_;
  ros::Publisher plans_;
  ros::Subscriber answers_;
  uint32_t sent_ = 0;
  bool greeted_ = false;
};

}  // namespace raptor
