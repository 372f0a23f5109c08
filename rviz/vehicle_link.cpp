#include "raptor/rviz/vehicle_link.h"

#include <dynamic_reconfigure/Reconfigure.h>
#include <std_srvs/Trigger.h>

#include <thread>

#include "raptor/common/text.h"

namespace raptor {
namespace {

std::string controlName(const std::string& name) {
  return ros::names::append(controlNamespace(), "raptor/" + name);
}

std::optional<double> speedLimitIn(const dynamic_reconfigure::Config& limits) {
  for (const auto& [name, value] : limits.doubles) {
    if (name == "max_vel") return value;
  }
  return std::nullopt;
}

}  // namespace

std::string controlNamespace() {
  // It is read once, so that no click waits for the master.
  static const std::string name =
      (ros::param::param("~replay", false) ? "/replay" : "") + ros::this_node::getNamespace();
  return name;
}

VehicleLink::VehicleLink() {
  using diagnostic_msgs::DiagnosticArray;
  using dynamic_reconfigure::Config;
  subscribers_ = {
      node_.subscribe<Status>("raptor/status", 1,
                              [this](const Status::ConstPtr& status) { status_ = Heard<Status>{*status}; }),
      node_.subscribe<DiagnosticArray>("raptor/health", 5,
                                       [this](const DiagnosticArray::ConstPtr& inputs) {
                                         for (const auto& input : inputs->status)
                                           health_[input.name] = {input};
                                       }),
      node_.subscribe<MissionReport>("raptor/mission_report", 1,
                                     [this](const MissionReport::ConstPtr& report) { mission_ = *report; }),
      node_.subscribe<Config>(
          controlName("limits/parameter_updates"), 1,
          [this](const Config::ConstPtr& limits) { speed_limit_ = speedLimitIn(*limits); })};
}

std::optional<Status> VehicleLink::status() const {
  return status_ && status_->isFresh() ? std::optional(status_->message) : std::nullopt;
}

std::vector<diagnostic_msgs::DiagnosticStatus> VehicleLink::health() const {
  constexpr double kSilence = 3;  // s
  std::vector<diagnostic_msgs::DiagnosticStatus> inputs;
  for (const auto& entry : health_) {
    if (entry.second.isFresh(kSilence)) inputs.push_back(entry.second.message);
  }
  return inputs;
}

void VehicleLink::trigger(const std::string& service, const std::string& label) {
  call([name = controlName(service), label] {
    std_srvs::Trigger trigger;
    if (!ros::service::call(name, trigger))
      return Answer{false, label + " FAILED: " + name + " did not answer"};
    if (trigger.response.success == 0) return Answer{false, label + " FAILED: " + trigger.response.message};
    return Answer{true, label + ": done"};
  });
}

void VehicleLink::setSpeedLimit(double speed) {
  call([name = controlName("limits/set_parameters"), speed] {
    dynamic_reconfigure::Reconfigure change;
    change.request.config.doubles.emplace_back().name = "max_vel";
    change.request.config.doubles.back().value = speed;
    if (!ros::service::call(name, change))
      return Answer{false, "Speed limit FAILED: " + name + " did not answer"};
    if (speedLimitIn(change.response.config) != speed)
      return Answer{false, "Speed limit FAILED: " + toText(speed) + " m/s was refused"};
    return Answer{true, "Speed limit: " + toText(speed) + " m/s"};
  });
}

/// A take-off answers only when it is over, and a call over a lost link may never. So each call has a thread
/// of its own, and a stop waits behind nothing.
void VehicleLink::call(std::function<Answer()> work) {
  std::packaged_task<Answer()> task(std::move(work));
  calls_.push_back(task.get_future());
  std::thread(std::move(task)).detach();
}

std::vector<VehicleLink::Answer> VehicleLink::takeAnswers() {
  std::vector<Answer> answers;
  for (std::future<Answer>& call : std::exchange(calls_, {})) {
    if (call.wait_for(std::chrono::seconds(0)) == std::future_status::ready) {
      answers.push_back(call.get());
    } else {
      calls_.push_back(std::move(call));
    }
  }
  return answers;
}

}  // namespace raptor
