#pragma once

#include <memory>
#include <optional>

#include "raptor/common/sensors.h"
#include "raptor/nodes/node_setup.h"
#include "raptor/trajectory/trajectory.h"

namespace raptor {

/// Sends commands in the form that one kind of controller wants.
class CommandOutput {
 public:
  virtual ~CommandOutput() = default;

  /// Each message of the odometry, before the commands that follow from it.
  virtual void addOdometry(const Odometry& /*odometry*/) {}
  /// Why raptor must not fly, if it must not.
  virtual std::string hindrance() const { return ""; }
  /// `in_control` says whether the vehicle obeys. Returns what keeps the command from being sent, if
  /// anything.
  virtual std::optional<std::string> send(const std_msgs::Header& header, const Command& command,
                                          bool in_control, uint32_t id) = 0;
};

/// The one that `ros.output` names.
std::unique_ptr<CommandOutput> makeCommandOutput(NodeSetup& setup);

std::string commandTopic(const RosSettings& settings);

}  // namespace raptor
