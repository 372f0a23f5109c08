#pragma once

#include <dynamic_reconfigure/Reconfigure.h>

#include "raptor/nodes/node_setup.h"
#include "raptor/plan_manage/planner.h"

namespace raptor {

/// Serves the limits to dynamic_reconfigure's clients, as raptor/limits. A generated server would need a
/// second table of the settings, and would clamp a bad value silently where this one refuses it.
class LimitServer {
 public:
  LimitServer(NodeSetup& setup, Planner& planner);

 private:
  /// Throws InputError, and then changes nothing.
  void change(const dynamic_reconfigure::Config& changes);

  Planner& planner_;
  ros::Publisher description_;
  ros::Publisher updates_;
  ros::ServiceServer service_;
};

}  // namespace raptor
