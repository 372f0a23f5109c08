#pragma once

#include <utility>

#include "raptor/plan_manage/server/server_news.h"
#include "raptor/plan_manage/trajectory_server.h"
#include "raptor/vehicle/autopilot_profile.h"
#include "raptor/vehicle/feed_forward.h"
#include "raptor/vehicle/steady_frame.h"

namespace raptor {

/// What the autopilot and the pilot have said of the vehicle.
struct VehicleState {
  bool has_pilot = false;
  bool is_offboard = false;  ///< armed, and in a mode in which it obeys setpoints
  bool is_disarmed = false;
  std::string mode;
  bool was_landed = false;
  double landed_time = -kInfinity;  ///< when that was said

  /// Nothing if it is not known.
  std::optional<bool> landed(double now) const {
    constexpr double kBelieved = 3;  // s
    if (std::abs(now - landed_time) < kBelieved) return was_landed;
    return is_disarmed ? std::optional(true) : std::nullopt;
  }
};

/// The part of the FlightServer that decides who has control, and which trajectory is flown:
/// - While someone else flies, the command stays with the vehicle, and brakes.
/// - On the ground, the command stays below the vehicle.
/// - A plan is taken only if it joins the held one; or, where that may be left, if it is fresh and at the
///   vehicle.
/// - When the estimate or the clock steps, the held trajectory steps with it.
/// - It falls silent only at rest and with no feed-forward, unless a pilot flies.
class Arbiter {
 public:
  explicit Arbiter(const Settings& settings);

  // As FlightServer's, but in the odometry's frame.
  std::optional<Pose> addOdometry(const Odometry& odometry);
  void setPilot(bool has_control) { vehicle_.has_pilot = has_control; }
  void setAutopilot(bool armed, const std::string& mode);
  void setLanded(bool landed, double now);
  void hearPlanner(double now, bool wants_control);
  bool offer(const Trajectory& plan, uint32_t id, double now);
  std::optional<Command> command(double now);
  std::optional<ServerNews> takeNews(double now);
  ServerNews news() const;

  /// While there is one, nobody has control.
  void setHindrance(const std::string& hindrance) { news_.hindrance = hindrance; }
  /// For its own brakes.
  void setLimits(const LimitSettings& limits) { settings_.limits = limits; }
  /// For when `vehicle.controller` has turned out to be another.
  void changeController(const Settings& settings);

  /// Takes no plans until resume(). Meanwhile it may be given a motion of the server's own.
  void standBy();
  void flyOwnMotion(const Trajectory& motion);
  void stopOwnMotion(double now);
  void resume();

  Control control() const { return news_.control; }
  const std::string& hindrance() const { return news_.hindrance; }
  const std::optional<Trajectory>& held() const { return server_.held(); }
  Vec3 commanded() const { return commandedVelocity(held(), now_); }
  const AutopilotProfile& profile() const { return profile_; }
  const LimitSettings& limits() const { return settings_.limits; }
  const VehicleState& vehicle() const { return vehicle_; }
  /// The newest, with its velocity in the world's frame; nothing if it is too old.
  std::optional<Odometry> odometry(double now) const {
    return isLocated(now) ? estimate_.latest() : std::nullopt;
  }
  bool isPlannerAlive(double now) const;
  /// Whether the vehicle stands on the ground, and is to stay there.
  bool isGrounded() const;

 private:
  void keepTime(double now);
  Control chooseControl(double now) const;
  bool isWanted(double now) const { return planner_wants_control_ && isPlannerAlive(now); }
  double restingFor(double now) const;
  std::optional<Command> followVehicle(double now);
  std::optional<Command> flyHeld(double now, bool learns);
  bool isLocated(double now) const;
  bool isIgnored(double now);
  bool hasJustStepped(double now) const;
  bool take(const Trajectory& plan, double now);
  bool mayRestart(const Trajectory& plan, double now) const;
  void brakeAtVehicle(double now);
  void replace(const Trajectory& trajectory);

  Settings settings_;
  AutopilotProfile profile_;
  OdometryFilter estimate_;
  TrajectoryServer server_;
  FeedForward feed_forward_;
  VehicleState vehicle_;
  ServerNews news_;
  bool has_news_ = false;

  bool stands_by_ = false;
  bool flies_own_motion_ = false;  ///< the held one, whoever has control
  bool is_overruled_ = false;      ///< by the controller's own switch, until that motion ends
  bool planner_wants_control_ = false;
  double planner_time_ = -kInfinity;  ///< when it was last heard
  double heard_time_ = -kInfinity;    ///< when odometry was last believed
  double obeyed_time_ = -kInfinity;   ///< when the vehicle last kept up
  double news_time_ = -kInfinity;
  double now_ = -kInfinity;
  std::optional<std::pair<double, Pose>> last_step_;  ///< its stamp, and its change
};

}  // namespace raptor
