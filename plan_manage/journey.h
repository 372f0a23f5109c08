#pragma once

#include "raptor/plan_manage/intermediate_goal.h"
#include "raptor/plan_manage/recovery.h"
#include "raptor/plan_manage/replanner.h"
#include "raptor/plan_manage/start_zone.h"
#include "raptor/plan_manage/status.h"

namespace raptor {

/// The pursuit of one goal: follows the route, gets out of stalls, and says when and how it has ended.
class Journey {
 public:
  struct Situation {
    double time;  ///< at which a new motion can take over from `held`
    const Trajectory& held;
    const Odometry& odometry;
    const WorldMap& map;
    const Envelope& envelope;
    const Verifier& verifier;
    StartZone* start;  ///< while the vehicle is still there
  };

  struct Step {
    GoalResult result = GoalResult::kUnderWay;
    std::string reason;
    std::optional<Commitment> motion;  ///< nothing to keep to what is held
    std::optional<Curve<1>> yaw;
    bool replanned = false;
    bool looking = false;
    bool searched = false;  ///< the step went on a guide search, and another should follow at once
  };

  Journey(const Path& waypoints, const Settings& settings, Replanner& replanner);

  Step step(const Situation& situation);

  int waypointsPassed() const { return route_.passed(); }

 private:
  static Step end(GoalResult result, std::string reason);
  std::optional<Step> arrive(const Situation& situation);
  std::optional<Step> inspectStart(const Situation& situation);
  Step lookAround(const Situation& situation);
  std::optional<Step> slide(const Situation& situation);
  Step replan(const Situation& situation);
  void shunWayAhead(const Situation& situation);
  void stepAside(const Situation& situation);
  void standOff(const Situation& situation);

  Replanner& replanner_;
  Route route_;
  ProgressMonitor progress_;
  Random random_;
  std::optional<IntermediateGoal> explorer_;
  std::optional<double> last_time_;
  std::optional<double> resting_since_;  ///< at the goal, waiting for the vehicle to settle
  std::optional<double> look_until_;     ///< the yaw at which a look around is complete
  std::optional<Vec3> to_see_;           ///< what the present detour is to show
  int planned_waypoint_ = -1;
  int failed_searches_ = 0;
  bool just_searched_ = false;
  bool sliding_ = false;
};

}  // namespace raptor
