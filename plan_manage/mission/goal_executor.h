#pragma once

#include <memory>

#include "raptor/plan_manage/mission/progress.h"
#include "raptor/plan_manage/mission/recoveries.h"
#include "raptor/plan_manage/mission/viewpoints.h"
#include "raptor/plan_manage/mission/work_facing.h"
#include "raptor/plan_manage/replan/intermediate_goal.h"
#include "raptor/plan_manage/replan/replanner.h"
#include "raptor/plan_manage/replan/route.h"

namespace raptor {

/// The pursuit of one goal. It flies the route, or one recovery at a time, and says when and how it has
/// ended.
class GoalExecutor {
 public:
  GoalExecutor(const Path& waypoints, std::optional<double> yaw, const LegOptions& leg,
               const Settings& settings, Replanner& replanner);
  GoalExecutor(const GoalExecutor&) = delete;
  GoalExecutor& operator=(const GoalExecutor&) = delete;

  Decision step(const PlanningContext& context);

  /// Call it in every state: nothing holds up the goal's deadline.
  bool isOverdue(double now, const Vec3& vehicle, const Limits& cruise) {
    return deadline_.hasPassed(now, waypoints_.passed(), (waypoints_.next() - vehicle).norm(), cruise);
  }
  /// Call it in place of that, and of step(), while the operator holds the goal up.
  void pause();
  /// For when the site has moved, and the waypoints with it.
  void moveWaypoints(const Pose& change);
  int waypointsPassed() const { return waypoints_.passed(); }

 private:
  enum class Trouble {
    kLowStart,
    kBlankStart,
    kRampOutOfView,
    kMoverInTheWay,  ///< it stands, and only a long way leads round it
    kNoRoute,        ///< a search found none
    kStall,
  };

  std::optional<Decision> watchForTrouble(const PlanningContext& context, bool is_yielding);
  /// The one place that chooses a recovery. `times` counts that trouble here. Returns why it gives up, if it
  /// does.
  std::optional<std::string> recoverFrom(Trouble trouble, int times, const PlanningContext& context);
  bool facesAwayFromRamp(const PlanningContext& context) const;
  Route::Inputs routeInputs(const PlanningContext& context) const;
  bool looksAgainAtPrior(const PlanningContext& context);
  void stepAside(const PlanningContext& context);
  void beginAfresh();
  void blacklistWayAhead(int stalls, const PlanningContext& context);
  std::string nameOfNext(const PlanningContext& context) const;
  std::optional<Decision> arrive(const PlanningContext& context);
  std::optional<Decision> turnToFinalYaw(const PlanningContext& context) const;
  std::optional<Decision> recover(const PlanningContext& context);
  std::optional<Mover> moverInTheWay(const PlanningContext& context) const;
  void noteWhoStands(const std::optional<Mover>& in_the_way, const PlanningContext& context);
  Decision searchRoute(const PlanningContext& context);
  Decision flyRoute(const PlanningContext& context);
  Decision flyLeg(const PlanningContext& context, const Leg& leg, bool sideways = false);

  /// Where the last plan led, and what held it up.
  struct Attempt {
    Path plan;
    std::optional<Vec3> frontier;

    /// The metres of it that lie in seen space; infinite if all do.
    double seen() const { return plan.empty() ? 0 : frontier ? project(plan, *frontier).along : kInfinity; }
  };
  /// With the command at rest on the goal.
  struct Arrival {
    double since;
    double vehicle_away_at;  ///< when the vehicle was last not there
  };

  Replanner& replanner_;
  PlannerSettings settings_;
  Waypoints waypoints_;
  std::optional<Route> route_;  ///< to the next waypoint, from the first step on
  std::optional<double> final_yaw_;
  double tolerance_;  ///< m from the goal
  LegOptions leg_;    ///< as it was given
  Deadline deadline_;
  StallDetector stalls_;
  CirclingDetector circling_;
  Trail trail_;
  Random random_;
  std::optional<IntermediateGoal> explorer_;
  std::unique_ptr<Recovery> recovery_;  ///< nothing while it flies the route
  std::optional<WorkFacing> facing_;
  std::optional<Arrival> arrival_;
  std::optional<Mover> standing_;  ///< in the way, at the last step
  Attempt last_attempt_;
  int begun_waypoint_ = 0;
  int looks_at_prior_ = 0;
  int failed_searches_ = 0;
  bool planned_since_search_ = true;
};

}  // namespace raptor
