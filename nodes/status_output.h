#pragma once

#include <raptor/Status.h>

#include <set>

#include "raptor/nodes/node_setup.h"
#include "raptor/plan_manage/status.h"

namespace raptor {

Status statusMessage(const PlannerStatus& status, const std::string& frame);

/// Publishes one line of diagnostics.
class Diagnostics {
 public:
  enum Level : int8_t { kOk, kWarning, kError };

  Diagnostics(NodeSetup& setup, std::string name, const std::string& topic = "/diagnostics");
  void publish(Level level, const std::string& message,
               const std::vector<std::pair<std::string, double>>& values = {}) const;

 private:
  std::string name_;
  std::string vehicle_;
  ros::Publisher publisher_;
};

/// Tells of the planner's status on its topic, in the diagnostics and in the log. The log gets each goal's
/// result and each cause of waiting as they change, and each fault once.
class StatusOutput {
 public:
  explicit StatusOutput(NodeSetup& setup);

  /// Call it often: it publishes at 10 Hz, and at once when the state or a result changes.
  void publish(const PlannerStatus& status, const std::string& frame);

 private:
  void log(const PlannerStatus& status);

  ros::Publisher publisher_;
  Diagnostics diagnostics_;
  Every period_{0.1};
  Every log_period_{1};
  PlannerStatus last_;
  std::string logged_wait_;
  std::set<std::string> logged_faults_;
};

}  // namespace raptor
