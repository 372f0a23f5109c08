#pragma once

#include "raptor/plan_env/mapper.h"
#include "raptor/plan_manage/journey.h"
#include "raptor/plan_manage/tracking_monitor.h"

namespace raptor {

/// The state machine behind Planner, whose header describes the calls. It decides whether the vehicle may fly
/// at all, and holds the trajectory; a Journey decides where to.
class Mission {
 public:
  explicit Mission(const Settings& settings);

  void addOdometry(const Odometry& odometry);
  void addDepth(DepthFrame frame) { take(mapper_.add(std::move(frame))); }
  void addCloud(CloudFrame frame) { take(mapper_.add(std::move(frame))); }
  void addObstacles(const std::vector<Vec3>& points) { mapper_.map().addObstacles(points); }
  void reportFault(const std::string& fault);

  void setGoal(const Path& waypoints, double now);
  /// Ends the present goal, and reports a new one with this result.
  void countGoal(GoalResult result, const std::string& detail);
  void abandon(GoalResult result, const std::string& detail);
  void setFollowing(bool following);
  void adopt(const Trajectory& held);

  std::optional<Trajectory> update(double now);

  const PlannerStatus& status() const { return status_; }
  const Mapper& mapper() const { return mapper_; }
  const std::optional<Trajectory>& held() const { return held_; }
  const Insight& insight() const { return replanner_.insight(); }

 private:
  void take(const std::optional<std::string>& fault);
  void loseFrame(const std::string& why);
  void trustNearSpace(const Odometry& odometry);
  std::optional<std::string> missingInput(double now) const;
  Envelope envelope() const;
  Verifier verifier(const Envelope& envelope, double time) const;
  void report(double now);

  std::optional<Trajectory> decide(double now);
  void startAnewIfMoved();
  std::optional<Trajectory> recoverTracking(double now);
  std::optional<Trajectory> fly(double now);
  std::optional<Trajectory> halt(double now);
  Trajectory restartAtVehicle(double now, bool moving);
  Trajectory splice(double now, const std::optional<Commitment>& motion, const Curve<1>& yaw) const;
  void enter(FlightState state, std::string reason);

  Settings settings_;
  Mapper mapper_;
  Replanner replanner_;
  TrackingMonitor tracking_;
  PlannerStatus status_;
  std::optional<Journey> journey_;
  std::optional<Trajectory> held_;
  std::optional<StartZone> start_;  ///< until the vehicle first leaves it

  Vec3 flown_to_ = Vec3::Constant(kInfinity);  ///< where it last was on the way to a goal
  bool following_ = false;
  bool halted_ = true;  ///< the held trajectory is already a stop
  bool braking_ = false;
  bool lost_ = false;   ///< tracking is lost, and the command has not yet been moved to the vehicle
  bool fresh_ = false;  ///< the map has changed since the last replan
  int losses_ = 0;      ///< of tracking, on this goal
  int odometry_restarts_ = 0;
  double now_ = -kInfinity;

  double restart_time_ = -kInfinity;
  double moved_time_ = -kInfinity;  ///< when the command was last moved to the vehicle
  double ready_time_ = -kInfinity;  ///< when all inputs were last in order
  double fault_time_ = -kInfinity;
};

}  // namespace raptor
