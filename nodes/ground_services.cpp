#include "raptor/nodes/ground_services.h"

#include <ros/ros.h>

namespace raptor {

GroundServices::GroundServices(NodeSetup& setup, PlannerLink& link) : link_(link) {
  ros::NodeHandle node = setup.node();
  node.setCallbackQueue(&queue_);
  for (const bool takes_off : {true, false}) {
    services_.push_back(node.advertiseService<std_srvs::TriggerRequest, std_srvs::TriggerResponse>(
        setup.control(takes_off ? "raptor/take_off" : "raptor/land"),
        [this, takes_off](std_srvs::TriggerRequest&, std_srvs::TriggerResponse& response) {
          response = await(takes_off);
          return true;
        }));
  }
  spinner_.start();
}

std_srvs::TriggerResponse GroundServices::await(bool takes_off) {
  std::future<RequestReport> answer;
  {
    const std::lock_guard lock(mutex_);
    answer = new_calls_.emplace_back(Call{takes_off, {}}).answer.get_future();
  }
  std_srvs::TriggerResponse response;
  response.message = "the planner is shutting down";
  while (answer.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
    if (ros::isShuttingDown()) return response;
  }
  const RequestReport report = answer.get();
  response.success = static_cast<uint8_t>(report.result == RequestResult::kDone);
  response.message = response.success != 0 ? (takes_off ? "hovering" : "landed") : report.detail;
  ROS_INFO_STREAM((takes_off ? "take-off: " : "landing: ") << response.message);
  return response;
}

void GroundServices::update(double now) {
  if (under_way_ && link_.request().result != RequestResult::kUnderWay)
    std::exchange(under_way_, std::nullopt)->answer.set_value(link_.request());
  const std::lock_guard lock(mutex_);
  for (Call& call : std::exchange(new_calls_, {})) {
    if (const auto refusal = call.takes_off ? link_.takeOff(now) : link_.land(now)) {
      call.answer.set_value({0, RequestResult::kFailed, *refusal});
    } else {
      under_way_ = std::move(call);
    }
  }
}

}  // namespace raptor
