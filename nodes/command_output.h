#pragma once

#include <memory>

#include "raptor/nodes/node_setup.h"
#include "raptor/trajectory/trajectory.h"

namespace raptor {

/// Sends commands in the form that one kind of controller wants.
class CommandOutput {
 public:
  virtual ~CommandOutput() = default;

  /// `id` counts the plans that have been taken.
  virtual void send(const std_msgs::Header& header, const Command& command, uint32_t id) = 0;
};

/// The one that `ros.output` names.
std::unique_ptr<CommandOutput> makeCommandOutput(NodeSetup& setup);

std::string commandTopic(const RosSettings& settings);

}  // namespace raptor
