#pragma once

#include <string>

#include "raptor/common/mission_plan.h"
#include "raptor/common/path.h"
#include "raptor/uav_simulator/simulator.h"

namespace raptor {

/// What goes wrong in a lock-step flight, and how slow its computers are. Times count from the goal, or from
/// the take-off if there is one; a negative one means never.
struct FlightFaults {
  double time_limit = 0;
  double sensor_latency = 0.015;
  double planning_latency = 0.01;
  double odometry_rate = 200;
  double blackout_at = -1;
  double odometry_gap_at = -1;
  double stall_at = -1;
  double held_at = -1;
  double freeze_at = -1;
  double kill_at = -1;
  double restart_at = -1;
  double clock_back_at = -1;
  double clock_back_by = 1;
  double cancel_at = -1;
  double controller_lag = 0;
  double tracking_offset = 0;
  double start_speed = 0;
  bool bad_messages = false;
  double pilot_at = -1;
  double kill_server_at = -1;
  double autopilot_yaw_error = 0;
  double stay_for = 0;

  std::vector<SettingField> table();
};

/// Everything that decides a lock-step flight.
struct Scenario {
  std::shared_ptr<const World> world;
  Vec3 start = Vec3::Zero();
  double start_yaw = 0;
  Path waypoints;
  std::optional<double> final_yaw;
  std::optional<MissionPlan> mission;  ///< flown in place of the waypoints, which then only trace it
  Settings settings;
  SimulatorSettings simulator;
  FlightFaults faults;
  std::vector<Vec3> prior_map;
  int seed = 1;
  bool takes_off = false;  ///< from rest at the start
  bool lands = false;

  /// Starts, ends and keeps its height as the world says, where it does.
  explicit Scenario(World true_world);

  /// A setting of the planner, or one of the simulator's, whose keys start with "sim.". Throws InputError.
  void set(const std::string& key, const std::string& value);

  /// A YAML file of both. Throws InputError.
  void load(const std::string& path);

  /// Switches parts off, to make one of the paper's planners: A to D, sle or gto. Throws InputError.
  void choosePlanner(const std::string& name);

  /// Adds the still things of the world, the floor aside, to the prior map. Throws InputError if they are too
  /// large.
  void knowWorld();

  /// Puts the start on the ground below it, for a take-off. Throws InputError if there is none.
  void startOnGround();

  /// Call it once the start is in place, on the ground if the mission begins with a take-off.
  void setMission(MissionPlan plan);
  std::vector<Zone> zones() const { return mission ? mission->zones : std::vector<Zone>(); }

  /// The keys that start with "sim.".
  std::vector<SettingField> simulationTable();

  double timeLimit() const;
};

}  // namespace raptor
