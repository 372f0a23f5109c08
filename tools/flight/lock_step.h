#pragma once

#include <deque>

#include "raptor/plan_manage/planner_link.h"
#include "raptor/plan_manage/server/server_news.h"
#include "raptor/tools/flight/autopilot_bridge.h"
#include "raptor/tools/flight/observation.h"
#include "raptor/tools/flight/sensor_bridge.h"

namespace raptor {

/// Simulator, planner and server on one clock, with the scenario's latencies and faults between them.
class LockStep {
 public:
  static constexpr double kTick = 0.005;  ///< s; a command goes out every second tick
  static constexpr double kHover = 0.3;   ///< s before time 0, at which a goal is due

  /// `log` names a flight log to write, or is empty.
  explicit LockStep(const Scenario& scenario, const std::string& log = "");

  void tick();
  /// Sends the scenario's goal or its mission, as an operator would. So does each planner that is started
  /// anew, once it is ready.
  void sendGoal();
  void takeOff() { refusal_ = onboard_->link.takeOff(clock()); }
  void land() { refusal_ = onboard_->link.land(clock()); }
  void cancel() { onboard_->link.halt(false, clock()); }

  Observation observe() const;

  /// Since the goal was due; and on the vehicle's computer, whose clock may go back.
  double time() const { return ticks_ * kTick; }
  double clock() const {
    return time() - (isPast(scenario_.faults.clock_back_at) ? scenario_.faults.clock_back_by : 0);
  }

  Planner& planner() { return onboard_->planner; }
  const Planner& planner() const { return onboard_->planner; }
  FlightServer& server() { return server_; }
  const FlightServer& server() const { return server_; }
  SimulatedAutopilot& autopilot() { return vehicle_.autopilot(); }
  PlannerLink& link() { return onboard_->link; }
  const Scenario& scenario() const { return scenario_; }
  RigidState vehicle() const { return vehicle_.state(); }
  const Renderer& renderer() const { return *renderer_; }

  /// The command that went out in the last tick, if one did, and the newest of all.
  bool commanded() const { return events_.commanded; }
  const Command& command() const { return commands_.back(); }

  /// Wall-clock seconds of each replan and each fusion. They have no effect on the flight.
  const std::vector<double>& replanTimes() const { return replan_times_; }
  const std::vector<double>& fusionTimes() const { return fusion_times_; }

  SensorBridge& sensors() { return sensors_; }

 private:
  /// What dies with the planner's process.
  struct Onboard {
    explicit Onboard(const Scenario& scenario, const std::string& log = "");

    Planner planner;
    PlannerLink link{planner};
    bool has_goal = false;
  };
  struct SentPlan {
    PlannerLink::Plan plan;
    bool is_emergency;
  };
  /// Each with the time at which it arrives.
  template <class Message>
  using Queue = std::deque<std::pair<double, Message>>;

  bool isPast(double moment) const { return moment >= 0 && time() >= moment; }
  bool during(double from) const { return isPast(from) && time() < from + scenario_.simulator.fault_for; }
  template <class Message, class Take>
  void deliver(Queue<Message>& queue, const Take& take);
  void takeOverAsPilot();
  void moveVehicle();
  void sense();
  std::optional<Odometry> measureOdometry();
  void plan(const std::optional<Odometry>& odometry);
  void serve(const std::optional<Odometry>& odometry);

  Scenario scenario_;
  std::unique_ptr<Onboard> onboard_;
  FlightServer server_;
  SimulatedVehicle vehicle_;
  AutopilotBridge bridge_;
  std::unique_ptr<Renderer> renderer_;
  SensorBridge sensors_;
  Random random_;
  int ticks_;
  bool is_piloted_ = false;
  std::optional<std::string> refusal_;  ///< of the last take-off or landing, by the planner's end
  std::optional<MissionProgress> refused_mission_;
  double command_time_ = 0;
  bool restarted_ = false;
  Observation::Events events_;
  Pose estimator_frame_;
  RigidState reported_;  ///< by the last odometry
  Queue<SentPlan> plans_;
  Queue<ServerNews> reports_;
  std::deque<Command> commands_;  ///< the oldest is the one that the controller has
  std::vector<double> replan_times_;
  std::vector<double> fusion_times_;
};

}  // namespace raptor
