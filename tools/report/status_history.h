#pragma once

#include "raptor/common/settings.h"
#include "raptor/plan_manage/status.h"
#include "raptor/tools/report/episodes.h"

namespace raptor {

/// The status of a flight over time, and what went wrong in it.
class StatusHistory {
 public:
  struct Change {
    double time;
    FlightState state;
    std::string text;
  };

  explicit StatusHistory(const VehicleSettings& vehicle) : tracking_limit_(vehicle.tracking_limit) {}

  void observe(double time, const PlannerStatus& status);
  /// `error` is the distance between the estimate and the command.
  void observeTracking(double time, double error);
  void noteTrouble(double time, const std::string& text, const std::string& kind, double severity = 0) {
    troubles_.note(time, text, kind, severity);
  }

  const std::vector<Change>& changes() const { return changes_; }
  const Episodes& troubles() const { return troubles_; }

 private:
  double tracking_limit_;
  std::vector<Change> changes_;
  Episodes troubles_;
  GoalReport goal_;
  bool was_ready_ = false;
};

}  // namespace raptor
