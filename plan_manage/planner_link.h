#pragma once

#include "raptor/plan_manage/flight_server.h"
#include "raptor/plan_manage/planner.h"

namespace raptor {

class MissionRunner;

/// The planner's end of the connection to the FlightServer. It keeps the planner's idea of what is flown, and
/// by whom, true: after a plan was refused, after a pilot has flown, and after the planner has started again.
/// Give goals and zones to it, and not to the planner.
class PlannerLink {
 public:
  explicit PlannerLink(Planner& planner);
  ~PlannerLink();
  PlannerLink(const PlannerLink&) = delete;
  PlannerLink& operator=(const PlannerLink&) = delete;

  /// With both in one process, call this in place of Planner::update(), before each of the server's commands.
  void exchange(FlightServer& server, double now);

  /// A goal that comes while raptor does not have control waits a moment for it, or for a take-off to end.
  void setGoal(const std::vector<Vec3>& waypoints, double now, std::optional<double> yaw = std::nullopt);
  /// Gives a goal that is waiting to the planner as it is, so that a cancel or a stop reaches it too.
  void flushGoal(double now);
  /// The id that the newest goal has, or will have once it has waited.
  int newestGoalId() const { return planner_.status().goal.id + (waiting_ ? 1 : 0); }
  /// Ends a goal, a mission, a take-off, or a landing that the autopilot has not yet been given.
  void halt(bool emergency, double now);

  /// Each returns why it is refused at once, if it is. Otherwise request() tells how it goes. A landing ends
  /// the goal, and comes to rest before it judges the ground.
  std::optional<std::string> takeOff(double now);
  std::optional<std::string> land(double now);
  const RequestReport& request() const { return request_; }

  /// Flies a mission, whose places must be in the site's frame by now. It replaces any goal or mission, and
  /// any goal replaces it. Its zones hold beside the others until then. mission() tells how it goes, and the
  /// planner's pause() and resume() apply to it. Returns why it is refused, if it is, and then changes
  /// nothing.
  std::optional<std::string> startMission(const MissionPlan& plan, double now);
  /// Starts a mission of that one step.
  void goHome(double now);
  const MissionProgress& mission() const;
  const MissionProgress& previousMission() const;

  /// Replaces all zones, a mission's too. Throws InputError, and then changes nothing.
  void setZones(const std::vector<Zone>& zones);
  /// For `failsafe.on_link_loss`: a client is there, and `stays` unless it is signing off.
  void hearClient(bool stays, double now);

  // For a server in another process: these are the parts of exchange().

  void hear(const ServerNews& news);
  bool isUp() const { return is_up_; }
  struct Plan {
    Trajectory trajectory;
    uint32_t id;
  };
  /// Updates the planner, and returns what is to be sent.
  std::optional<Plan> update(double now);
  std::optional<GroundRequest> takeRequest();
  /// What the heartbeat says.
  bool wantsControl() const;

 private:
  friend class MissionRunner;

  struct WaitingGoal {
    std::vector<Vec3> waypoints;
    std::optional<double> yaw;
    double since;
    std::optional<LegOptions> leg{};  ///< of a mission, whose waypoints are in the site's frame
  };

  bool hasControl() const { return control_ == Control::kRaptor; }
  void giveGoal(WaitingGoal goal);
  void endMotion(bool emergency, double now);
  std::optional<std::string> beginTakeOff(double height, double now);
  std::optional<std::string> beginLanding(double now);
  void hearOfPlans(const ServerNews& news, bool had_control);
  std::optional<std::string> whyNoRequest() const;
  void pursueRequest(double now);

  Planner& planner_;
  bool is_up_ = false;
  Control control_ = Control::kNobody;  ///< this and the next as last heard
  uint32_t own_changes_ = 0;
  std::optional<WaitingGoal> waiting_;
  uint32_t sent_ = 0;
  uint32_t sent_before_adopting_ = 0;  ///< the refusal of these is old news
  RequestReport request_;
  std::optional<GroundRequest> outgoing_;
  bool lands_at_rest_ = false;
  double answer_due_ = kInfinity;  ///< until the server has taken up the request
  std::unique_ptr<MissionRunner> runner_;
};

}  // namespace raptor
