#pragma once

#include <deque>
#include <functional>

#include "raptor/plan_manage/planner.h"
#include "raptor/plan_manage/trajectory_server.h"
#include "raptor/tools/scenario.h"

namespace raptor {

/// Simulator, planner and trajectory server on one clock, with the scenario's latencies and faults between
/// them.
class LockStep {
 public:
  static constexpr double kTick = 0.005;  ///< s; a command goes out every second tick
  static constexpr double kHover = 0.3;   ///< s before time 0, at which a goal is due

  /// `log` names a flight log to write, or is empty.
  explicit LockStep(const Scenario& scenario, const std::string& log = "");

  void tick();

  double time() const { return ticks_ * kTick; }
  Planner& planner() { return planner_; }
  const Planner& planner() const { return planner_; }
  const Scenario& scenario() const { return scenario_; }
  RigidState vehicle() const { return vehicle_.state(); }
  RigidState estimate() const { return vehicle_.estimate(); }
  /// Takes the true world to the frame in which the planner and the controller work.
  Pose estimatorFrame() const { return vehicle_.estimator().frame(); }
  const Renderer& renderer() const { return *renderer_; }

  /// The command that went out in the last tick, if one did, and the newest of all.
  bool commanded() const { return commanded_; }
  const Command& command() const { return commands_.back(); }

  /// The trajectory that the server holds, and whether it took it in the last tick.
  const std::optional<Trajectory>& held() const { return server_.held(); }
  bool tookTrajectory() const { return took_; }

  /// Wall-clock seconds of each replan and each fusion. They have no effect on the flight.
  const std::vector<double>& replanTimes() const { return replan_times_; }
  const std::vector<double>& fusionTimes() const { return fusion_times_; }

  /// Sees each image as it is taken.
  std::function<void(const DepthFrame&)> on_image;

 private:
  bool during(double from) const {
    return from >= 0 && time() >= from && time() < from + scenario_.conditions.fault_for;
  }
  void moveVehicle();
  void sense();
  void sendOdometry();
  void plan();
  void serve();

  Scenario scenario_;
  Planner planner_;
  TrajectoryServer server_;
  SimulatedVehicle vehicle_;
  std::unique_ptr<Renderer> renderer_;
  SimulatedCamera camera_;
  Random random_;
  int ticks_;
  int frames_ = 0;
  double image_time_ = -kInfinity;
  bool commanded_ = false;
  bool took_ = false;
  std::deque<std::pair<double, DepthFrame>> images_;  ///< these three with the time at which each arrives
  std::deque<std::pair<double, CloudFrame>> clouds_;
  std::deque<std::pair<double, Trajectory>> plans_;
  std::deque<Command> commands_;  ///< the oldest is the one that the controller has
  std::vector<double> replan_times_;
  std::vector<double> fusion_times_;
};

}  // namespace raptor
