#pragma once

#include "raptor/common/settings.h"
#include "raptor/plan_manage/trajectory_server.h"
#include "raptor/vehicle/feed_forward.h"
#include "raptor/vehicle/step_detector.h"

namespace raptor {

/// Who has the vehicle. The values are those of msg/ServerReport.msg.
enum class Control {
  kNobody = 0,  ///< it hovers under a controller that wants no commands while there is no goal
  kPilot = 1,
  kRaptor = 2,
};

/// What the arbiter tells the planner.
struct ArbiterReport {
  Control control = Control::kNobody;
  std::optional<Trajectory> held;
  uint32_t own_changes = 0;            ///< how often the arbiter has made the held trajectory itself
  uint32_t refused_id = 0;             ///< of the last plan that was refused
  bool was_late = false;               ///< whether that was for coming late, and not for a step or a restart
  double delay = 0;                    ///< s that the slowest plan since the last report took to come
  std::optional<Response> response{};  ///< as learned so far; nothing while the vehicle tracks well by itself
  std::string hindrance{};             ///< why raptor may not fly, if it is not for a pilot
};

/// Has the last word on what the controller is sent. It lives in the server's process, so that all of this
/// still holds when the planner is slow, dead or newly started:
/// - While someone else flies, the command stays with the vehicle, and brakes.
/// - A plan is taken only if it joins the held one; or, where that may be left, if it is fresh and at the
/// vehicle.
/// - When the estimate or the clock steps, the held trajectory steps with it.
/// - Feed-forward makes up for what the controller would miss.
class Arbiter {
 public:
  static constexpr double kCommandPeriod = 0.01;  ///< s

  explicit Arbiter(const Settings& settings);

  /// Returns the step that the estimate has made, if it has.
  std::optional<Pose> addOdometry(const Odometry& odometry);
  void setPilot(bool has_control) { pilot_ = has_control; }
  /// What MAVROS says of the autopilot. PX4 follows setpoints in OFFBOARD, and ArduPilot in GUIDED.
  void setAutopilot(bool armed, const std::string& mode);
  /// While there is one, nobody has control.
  void setHindrance(const std::string& hindrance) { report_.hindrance = hindrance; }
  /// The planner lives, and has a goal or not.
  void hearPlanner(double now, bool wants_control);
  /// Returns whether the plan was taken. `id` counts the planner's plans from 1.
  bool offer(const Trajectory& plan, uint32_t id, double now);

  /// Call it every kCommandPeriod. Nothing while the controller is to hear nothing.
  std::optional<Command> command(double now);

  /// Something at 10 Hz, and at once after a change of control, of the trajectory by the arbiter, or a
  /// refusal.
  std::optional<ArbiterReport> takeReport(double now);

  Control control() const { return report_.control; }
  const std::optional<Trajectory>& held() const { return server_.held(); }
  std::optional<Response> response() const { return feed_forward_.response(); }
  bool isPlannerAlive(double now) const;

 private:
  void keepTime(double now);
  Control chooseControl(double now) const;
  bool mustBeSilentWhenIdle() const;
  bool isLocated(double now) const;
  bool isIgnored(double now) const;
  bool hasJustStepped(double now) const;
  bool take(const Trajectory& plan, double now);
  bool mayRestart(const Trajectory& plan, double now) const;
  void brakeAtVehicle(double now);
  void replace(const Trajectory& trajectory);

  Settings settings_;
  StepDetector estimate_;
  TrajectoryServer server_;
  FeedForward feed_forward_;
  ArbiterReport report_;
  bool has_news_ = false;

  bool pilot_ = false;
  bool offboard_;
  bool is_ardupilot_;
  bool planner_wants_control_ = false;
  double planner_time_ = -kInfinity;  ///< when it was last heard
  double report_time_ = -kInfinity;
  double now_ = -kInfinity;
  std::optional<std::pair<double, Pose>> last_step_;  ///< its stamp, and its change
};

}  // namespace raptor
