#pragma once

#include <memory>

#include "raptor/plan_manage/mission/progress.h"
#include "raptor/plan_manage/mission/recoveries.h"
#include "raptor/plan_manage/mission/viewpoints.h"
#include "raptor/plan_manage/replan/intermediate_goal.h"
#include "raptor/plan_manage/replan/replanner.h"
#include "raptor/plan_manage/replan/route.h"

namespace raptor {

/// The pursuit of one goal. It flies the route, or one recovery at a time, and says when and how it has
/// ended.
class Journey {
 public:
  Journey(const Path& waypoints, std::optional<double> yaw, const Settings& settings, Replanner& replanner);
  Journey(const Journey&) = delete;
  Journey& operator=(const Journey&) = delete;

  Step step(const Situation& situation);

  /// Call it in every state: nothing holds up the goal's deadline.
  bool isOverdue(double now, const Vec3& vehicle, const Limits& cruise) {
    return deadline_.hasPassed(now, waypoints_.passed(), (waypoints_.next() - vehicle).norm(), cruise);
  }
  /// For when the estimator's frame has stepped, and the waypoints with it.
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

  std::optional<Step> watchForTrouble(const Situation& situation, bool is_yielding);
  /// The one place that chooses a recovery. `times` counts that trouble here. Returns why it gives up, if it
  /// does.
  std::optional<std::string> recoverFrom(Trouble trouble, int times, const Situation& situation);
  bool facesAwayFromRamp(const Situation& situation) const;
  Route::Inputs routeInputs(const Situation& situation) const;
  void stepAside(const Situation& situation);
  void beginAfresh();
  void blacklistWayAhead(int stalls, const Situation& situation);
  std::string nameOfNext(const Situation& situation) const;
  std::optional<Step> arrive(const Situation& situation);
  std::optional<Step> turnToFinalYaw(const Situation& situation) const;
  std::optional<Step> recover(const Situation& situation);
  std::optional<Mover> moverInTheWay(const Situation& situation) const;
  void noteWhoStands(const std::optional<Mover>& in_the_way, const Situation& situation);
  Step searchRoute(const Situation& situation);
  Step flyRoute(const Situation& situation);
  Step flyLeg(const Situation& situation, const Leg& leg);

  /// Where the last plan led, and what held it up.
  struct Attempt {
    Path plan;
    std::optional<Vec3> frontier;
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
  Deadline deadline_;
  StallDetector stalls_;
  CirclingDetector circling_;
  Wake wake_;
  Random random_;
  std::optional<IntermediateGoal> explorer_;
  std::unique_ptr<Recovery> recovery_;  ///< nothing while it flies the route
  std::optional<Arrival> arrival_;
  std::optional<Mover> standing_;  ///< in the way, at the last step
  Attempt last_attempt_;
  int begun_waypoint_ = 0;
  int failed_searches_ = 0;
  bool planned_since_search_ = true;
};

}  // namespace raptor
