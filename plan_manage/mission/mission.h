#pragma once

#include "raptor/plan_env/map/mapper.h"
#include "raptor/plan_manage/mission/goal_executor.h"
#include "raptor/plan_manage/mission/held_trajectory.h"
#include "raptor/plan_manage/mission/home_trail.h"
#include "raptor/plan_manage/mission/vertical_way.h"
#include "raptor/plan_manage/safety/monitor.h"
#include "raptor/vehicle/autopilot_parameters.h"
#include "raptor/vehicle/tracking_monitor.h"

namespace raptor {

/// The state machine behind Planner, whose header describes the calls. It decides whether the vehicle may fly
/// at all, and a GoalExecutor decides where to. Calls and answers are in the estimator's frame, or where they
/// say so in the site's; all inside, mapper() and display() too, is in the steady one. docs/architecture.md
/// draws the states.
class Mission {
 public:
  /// Waypoints that are nearer than this, in metres, count as copies.
  static constexpr double kSamePlace = 0.15;

  explicit Mission(const Settings& settings);

  void addOdometry(const Odometry& odometry);
  void addDepth(DepthFrame frame) { take(mapper_.add(std::move(frame))); }
  void addCloud(CloudFrame frame) { take(mapper_.add(std::move(frame))); }
  void addObstacles(const std::vector<Vec3>& points) { mapper_.addObstacles(points); }
  void reportFault(const std::string& fault);
  void reportDelay(double seconds);
  void reportHindrance(const std::string& hindrance);
  void reportResponse(const Response& response, const Vec3& wind);
  void reportAutopilot(const AutopilotLimits& limits);
  void reportPhase(FlightPhase phase);
  void setGoal(const Path& waypoints, double now, std::optional<double> yaw);
  void setLeg(const Vec3& from, const Path& waypoints, const LegOptions& leg, double now);
  void setLimits(const LimitSettings& limits);
  void setZones(const std::vector<Zone>& zones);
  void setSite(const Pose& to_estimate);
  /// Ends the present goal, and reports a new one with this result.
  void refuseGoal(GoalResult result, const std::string& detail);
  void abandon(GoalResult result, const std::string& detail);
  void halt();
  void cancel();
  void pause() { is_paused_ = true; }
  void resume() { is_halted_ = is_paused_ = false; }
  bool isHalted() const { return is_halted_; }
  bool isPaused() const { return is_paused_; }
  /// Whether these would be refused, as a copy of the goal that was stopped.
  bool isStoppedGoal(const Path& waypoints) const;
  /// The waypoints of the goal that is under way, or that was stopped; otherwise none.
  Path standingGoal() const {
    return goal_ || is_halted_ ? transformed(last_given_, mapper_.siteToEstimate()) : Path();
  }
  void setFollowing(bool following);
  void adopt(const Trajectory& held);
  std::optional<Trajectory> update(double now);

  /// For a take-off from where the vehicle stands, and for a landing from where it comes to rest.
  VerticalWay wayUp(double rise, double now) const;
  VerticalWay wayDown(double now) const;

  /// These four are in the site's frame.
  Vec3 commandedPlace() const;
  Path wayHome() const;
  const std::vector<Zone>& zones() const { return zones_; }
  const Airspace& airspace() const { return airspace_; }

  const Settings& settings() const { return settings_; }
  const std::string& hindrance() const { return hindrance_; }
  FlightPhase phase() const { return phase_; }
  const AutopilotLimits& autopilot() const { return autopilot_; }
  const PlannerStatus& status() const { return status_; }
  const Mapper& mapper() const { return mapper_; }
  /// In the steady frame.
  const std::optional<Trajectory>& held() const { return held_.get(); }
  const ReplanDisplay& display() const { return replanner_.display(); }

 private:
  static constexpr const char* kMovedToVehicle =
      "tracking was lost, and the command was moved to the vehicle";

  enum class Mode {
    kDetached,    ///< there is no trajectory, and no odometry to start one at
    kFollowing,   ///< someone else flies, and the trajectory is kept at the vehicle
    kTakingOver,  ///< from a pilot, or at the start: the first stop is found
    kRegaining,   ///< tracking is lost: the command stops, and is then moved to the vehicle
    kHolding,     ///< it stops and hovers, for want of a goal or of an input
    kPursuing,    ///< the goal's executor flies
  };
  /// A text for the status, shown for a few seconds from the update that first sees it.
  struct Notice {
    std::string text;
    double since = kInfinity;

    const std::string& at(double now);
  };
  /// In the site's frame, but for its executor.
  struct Goal {
    Path waypoints;
    std::optional<double> yaw{};
    LegOptions leg{};
    Path line{};  ///< of a leg, from its start
    std::unique_ptr<GoalExecutor> executor{};
    int tracking_losses = 0;
  };

  Mode chooseMode(double now, bool ready) const;
  void enter(Mode mode, double now);
  void follow(double now);
  void takeOver(double now);
  void regain(double now);
  void moveCommandToVehicle(double now);
  void pursue(double now);

  void monitor(double now, const Outset& outset, Decision& step, double preview);

  void watch(double now, bool stops, bool may_step_aside);
  void takeOverHeld(double now);
  void restartAtVehicle(double now, bool moving);

  VerticalWay wayToGround(double now) const;
  bool crossesKeepOut(const Vec3& from, const Vec3& to) const;

  void keepTime(double now);
  void take(const std::optional<std::string>& fault);
  std::optional<InputFault> whatIsMissing(double now) const;
  const char* whyFollowing() const;
  void begin(Goal goal, double now);
  void checkWaypointsLeft();
  void followSite(double now);
  void countGoal(GoalResult result, const std::string& detail);
  void checkGoal(double now, const std::optional<InputFault>& missing);
  void loseFrame(const std::string& why);
  void noteStart(const Vec3& place);
  void trustNearSpace();
  void sortZones();
  void renewClearAir();
  void report(double now, const std::optional<InputFault>& missing);

  double lead() const { return std::max(settings_.planner.lead, measured_lead_); }
  Envelope envelope() const;

  Settings settings_;
  AutopilotLimits autopilot_;
  std::vector<Zone> zones_;
  Airspace airspace_;     ///< in the site's frame
  ClearAir trusted_air_;  ///< as the map was last told
  Mapper mapper_;
  Replanner replanner_;
  SafetyMonitor monitor_;
  TrackingMonitor tracking_;
  HeldTrajectory held_;
  PlannerStatus status_;

  Mode mode_ = Mode::kDetached;
  std::optional<Goal> goal_;
  std::optional<StartZone> start_;             ///< until the vehicle leaves it
  Vec3 flown_to_ = Vec3::Constant(kInfinity);  ///< where it last was on the way to a goal
  double faced_yaw_ = 0;  ///< at the front sensor's last frame: one that is silent vouches for nothing

  std::optional<Response> response_;  ///< nothing for a vehicle that tracks well by itself
  Vec3 wind_ = Vec3::Zero();          ///< m/s² that feed-forward offsets, in the estimator's frame
  std::string hindrance_;
  FlightPhase phase_ = FlightPhase::kInFlight;
  std::optional<Vec3> take_off_place_;
  HomeTrail home_trail_;  ///< from the start of the first goal since the take-off
  bool piloted_ = false;
  bool plan_is_due_ = false;  ///< the map or the goal has changed since the last one
  bool is_halted_ = false;    ///< by an emergency stop
  bool is_paused_ = false;
  Path last_given_;  ///< the waypoints of the last valid goal, taken or not, in the site's frame
  bool braking_ = false;
  int announced_steps_ = 0;  ///< of the estimate, that the last trajectory allowed for

  int heeded_withdrawals_ = 0;  ///< of the map's guesses

  double paced_at_ = -kInfinity;  ///< when a frame last called for a plan
  double measured_lead_ = 0;
  double result_time_ = -kInfinity;  ///< when the last goal ended
  double now_ = -kInfinity;
  double ready_time_ = -kInfinity;  ///< when all inputs were last in order
  std::optional<double> moved_at_;  ///< when the command was moved to the vehicle, while regaining
  std::string pursuit_reason_;      ///< for the status, from the executor's last step
  Notice fault_;
  Notice step_notice_;  ///< this and the next say why the command has stepped
  Notice moved_notice_;
  Verifier::Assumptions assumptions_;  ///< of the held trajectory
};

}  // namespace raptor
