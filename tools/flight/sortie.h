#pragma once

#include "raptor/tools/flight/observation.h"
#include "raptor/tools/flight/scenario.h"

namespace raptor {

/// What an operator does in a scenario: the take-off if there is one, the goal, a stay there, and the
/// landing. With a mission, the operator only sends it, and the stages follow its steps.
class Sortie {
 public:
  enum class Stage { kWaiting, kTakeOff, kGoal, kLanding, kLanded, kRefused };

  explicit Sortie(const Scenario& scenario) : scenario_(scenario) {}

  /// Returns the stage whose order the caller is to give now, if any. That of kGoal sends a mission too.
  std::optional<Stage> advance(const Observation& now);

  Stage stage() const { return stage_; }
  /// How the operator's goal or mission stands, whatever a failsafe has flown since.
  GoalReport goal(const Observation& now) const;
  /// When the goal was sent, or a mission's first leg begun; infinite until then.
  double goalTime() const { return goal_time_; }
  /// Whether the goal has been reached, and the stay there is over.
  bool hasStayed(double time) const { return time >= reached_time_ + scenario_.faults.stay_for; }

 private:
  Stage next(const Observation& now) const;

  const Scenario& scenario_;
  Stage stage_ = Stage::kWaiting;
  double goal_time_ = kInfinity;
  double reached_time_ = kInfinity;
  GoalReport last_goal_;
};

}  // namespace raptor
