#pragma once

#include <future>
#include <set>

#include "raptor/nodes/node_setup.h"
#include "raptor/plan_manage/flight_server.h"
#include "raptor/ros_io/mavros_messages.h"
#include "raptor/vehicle/autopilot_profile.h"

namespace raptor {

/// Whether a call that runs on a thread of its own has an answer to take.
template <class Result>
bool isReady(const std::future<Result>& future) {
  return future.valid() && future.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

/// Calls a service under `mavros`, and waits. Nothing if it does not answer.
template <class Service>
auto callMavros(const std::string& mavros, const Service& service, const typename Service::Request& request) {
  typename Service::Answer answer;
  ros::ServiceClientOptions options(mavros + "/" + service.name, service.md5, false, {});
  const bool answered = ros::NodeHandle().serviceClient(options).call(request, answer, service.md5);
  return answered ? std::optional(answer.values) : std::nullopt;
}

/// Tells the server what MAVROS says of the autopilot, reads the parameters, and makes the server's calls.
/// Those block, so they run on threads of their own.
class MavrosClient {
 public:
  MavrosClient(NodeSetup& setup, FlightServer& server, const AutopilotProfile& profile);

  /// Call it before each command.
  void exchange();

  /// Whether the parameters have been read, or should have been by now.
  bool hasWaitedForParameters() const { return readings_ >= kReadingsToWait || !known_.empty(); }

 private:
  static constexpr int kReadingsToWait = 3;

  void read();
  void askForLandedState();

  FlightServer& server_;
  std::string inputs_;    ///< MAVROS's namespace, for topics
  std::string services_;  ///< and for services
  bool has_services_;
  std::vector<ros::Subscriber> subscribers_;
  std::future<std::optional<std::string>> call_;  ///< gives why it was refused
  std::future<std::map<std::string, double>> reading_;
  std::future<void> asking_;
  Every reading_period_{5};
  Every asking_period_{2};
  int readings_ = 0;
  bool is_connected_ = false;
  bool is_armed_ = false;
  std::set<std::string> known_;      ///< the parameters that this firmware has
  bool heard_landed_state_ = false;  ///< since that was last checked
};

}  // namespace raptor
