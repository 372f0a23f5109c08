#pragma once

#include "raptor/plan_manage/flight_server.h"
#include "raptor/tools/flight/scenario.h"
#include "raptor/vehicle/autopilot_profile.h"

namespace raptor {

/// What MAVROS is in lock-step: it carries state, parameters, calls and setpoints between the server and the
/// simulated autopilot, at MAVROS's rates. An autopilot with an estimator of its own gets a frame that is
/// turned and shifted from the odometry's.
class AutopilotBridge {
 public:
  AutopilotBridge(const Scenario& scenario, FlightServer& server, SimulatedVehicle& vehicle);

  /// Call it in each tick, before the server's command.
  void exchange(double time, double clock);

  /// A setpoint of the server's, in the odometry's frame.
  Command inOdometryFrame(const Command& setpoint) const;

 private:
  void answer(const AutopilotCall& call);

  const Scenario& scenario_;
  AutopilotProfile profile_;
  FlightServer& server_;
  SimulatedVehicle& vehicle_;
  Pose frame_;  ///< from the odometry's to the autopilot's
  double state_time_ = -kInfinity;
  double landed_time_ = -kInfinity;
  double pose_time_ = -kInfinity;
};

}  // namespace raptor
