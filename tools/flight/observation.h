#pragma once

#include "raptor/plan_manage/flight_server.h"
#include "raptor/plan_manage/status.h"
#include "raptor/uav_simulator/quadrotor.h"

namespace raptor {

class Mission;

/// A moment of a flight, as those who judge and report it see it, in lock-step and in real time alike.
struct Observation {
  double time = 0;   ///< s since the flight was to begin
  double clock = 0;  ///< on the vehicle's computer, by which trajectories run
  RigidState vehicle;
  RigidState estimate;
  Pose estimator_frame;  ///< takes the true world to the frame of the last odometry
  bool is_landed = false;
  bool is_piloted = false;

  Command command;  ///< the newest
  double command_time = 0;
  const std::optional<Trajectory>* held = nullptr;
  const PlannerStatus* status = nullptr;
  RequestReport request;
  const MissionProgress* progress = nullptr;  ///< of the newest mission, if there has been one
  bool goal_is_pending = false;               ///< it is still to be sent, or waits for control
  bool planner_is_dead = false;
  bool server_is_dead = false;

  /// What has happened since the last observation.
  struct Events {
    bool sensed = false;
    bool commanded = false;
    bool took_plan = false;
    bool plan_is_emergency = false;  ///< as the status said when it was made
    std::optional<Pose> step;        ///< of the estimate, as the server found it
  } events;

  const Mission* mission = nullptr;  ///< only where the planner runs in the same process
  Pose map_frame;                    ///< takes the true world to the frame of its map
};

}  // namespace raptor
