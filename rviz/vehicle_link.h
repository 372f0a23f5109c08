#pragma once

#include <diagnostic_msgs/DiagnosticArray.h>
#include <raptor/MissionReport.h>
#include <raptor/Status.h>
#include <ros/ros.h>

#include <functional>
#include <future>
#include <map>
#include <optional>

namespace raptor {

/// The namespace of the vehicle's services and actions. In the RViz of a replay it is the replay's, so that
/// no click reaches a live vehicle.
std::string controlNamespace();

template <class Message>
struct Heard {
  Message message;
  ros::SteadyTime time = ros::SteadyTime::now();

  /// By default, within the silence after which contact counts as lost.
  bool isFresh(double seconds = 1.5) const { return (ros::SteadyTime::now() - time).toSec() < seconds; }
};

/// The panel's side of ROS. It keeps the newest of what the vehicle says, and never waits for a call.
class VehicleLink {
 public:
  struct Answer {
    bool is_good = true;
    std::string text;
  };

  VehicleLink();

  /// Nothing while the planner is silent.
  std::optional<Status> status() const;
  /// The inputs that have lately been reported on, by name.
  std::vector<diagnostic_msgs::DiagnosticStatus> health() const;
  const MissionReport& mission() const { return mission_; }
  std::optional<double> speedLimit() const { return speed_limit_; }

  /// Calls a service of std_srvs/Trigger. `label` starts its answer.
  void trigger(const std::string& service, const std::string& label);
  void setSpeedLimit(double speed);
  /// Those of the calls that have ended since the last time.
  std::vector<Answer> takeAnswers();

 private:
  void call(std::function<Answer()> work);

  std::optional<Heard<Status>> status_;
  std::map<std::string, Heard<diagnostic_msgs::DiagnosticStatus>> health_;
  MissionReport mission_;
  std::optional<double> speed_limit_;
  std::vector<std::future<Answer>> calls_;
  ros::NodeHandle node_;
  std::vector<ros::Subscriber> subscribers_;  ///< RViz runs their callbacks on the thread of its windows
};

}  // namespace raptor
