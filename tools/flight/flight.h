#pragma once

#include "raptor/tools/flight/lock_step.h"
#include "raptor/tools/flight/score.h"

namespace raptor {

struct FlightResult {
  Score score;
  GoalReport goal;      ///< what the planner said of it
  std::string broken;   ///< the first breach of the promise, if there was one
  std::string contact;  ///< how it came to touch a mover, if it did
  std::vector<double> replan_times;
  std::vector<double> fusion_times;

  const std::string& detail() const { return contact.empty() ? goal.detail : contact; }
  bool reached() const { return score.outcome == "reached"; }
};

/// Sees the loop after each tick from time 0 on, and may act on its planner.
using FlightWatcher = std::function<void(LockStep&)>;

/// Sends the scenario's goal at time 0, and judges the flight against the true world until it ends.
FlightResult fly(LockStep& loop, const FlightWatcher& watch = {});
FlightResult fly(const Scenario& scenario, const FlightWatcher& watch = {});

}  // namespace raptor
