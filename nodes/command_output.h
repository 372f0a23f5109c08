#pragma once

#include <memory>
#include <optional>

#include "raptor/nodes/node_setup.h"
#include "raptor/trajectory/trajectory.h"

namespace raptor {

/// Sends commands in the form that one kind of controller wants.
class CommandOutput {
 public:
  virtual ~CommandOutput() = default;

  /// `command` is that of `held` at the header's stamp. Returns what keeps it from being sent, if anything.
  virtual std::optional<std::string> send(const std_msgs::Header& header, const Command& command,
                                          const Trajectory& held, uint32_t id) = 0;
};

/// The one that `ros.output` names.
std::unique_ptr<CommandOutput> makeCommandOutput(NodeSetup& setup);

std::string commandTopic(const RosSettings& settings);

/// px4ctrl takes off, lands and obeys its pilot only while no commands come, so they end this many seconds
/// after a trajectory does.
constexpr double kSilentAfter = 1;

/// Calls back with whether the autopilot is armed and follows setpoints, each time that MAVROS says.
ros::Subscriber watchOffboard(NodeSetup& setup, const std::function<void(bool)>& callback);

}  // namespace raptor
