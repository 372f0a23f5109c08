#pragma once

#include <string>

#include "raptor/vehicle/response.h"

namespace raptor {

/// All that differs between the autopilots and controllers that raptor flies. Nothing else tests their names.
struct AutopilotProfile {
  enum class Firmware { kNone, kPx4, kArduPilot };
  /// What it means when the vehicle falls far behind the commanded speed.
  enum class Ignoring {
    kNothing,
    kBriefModeChange,  ///< too short for MAVROS to tell of
    kPilot,            ///< the controller has a switch of its own
  };

  // From `vehicle.controller`.
  Firmware firmware = Firmware::kNone;  ///< whose position controller flies the setpoints
  bool is_named = false;  ///< if not, the vehicle is taken to track well until it shows otherwise
  Response response{0.05, 1, 0.1, 4, 3, 0};  ///< with stock gains
  double goal_tolerance = 0.1;               ///< m
  bool filters_setpoints = false;            ///< so that feed-forward on the acceleration would make it surge
  bool has_take_off_command = false;         ///< if not, a rising setpoint lifts it
  std::string offboard_mode = "OFFBOARD";
  std::string land_mode = "AUTO.LAND";

  // From `ros.output` too.
  bool uses_mavros = false;    ///< it must be armed and in `offboard_mode`, and the server can ask for both
  bool reports_mode = false;   ///< MAVROS tells of its mode, if MAVROS runs
  bool has_own_frame = false;  ///< it flies on another estimate than raptor's odometry
  bool idles_in_silence = false;  ///< it takes off, lands and obeys its pilot only while no commands come
  bool has_own_take_off = false;  ///< which raptor cannot start
  Ignoring ignoring = Ignoring::kNothing;

  static AutopilotProfile of(const Settings& settings);
};

/// The `vehicle.controller` that alone has a mode of that name; empty if there is none.
std::string controllerWithMode(const std::string& mode);

/// Whether setpoints are obeyed in that mode, whichever the autopilot is.
bool isOffboardMode(const std::string& mode);

/// As the profile and the settings beside `vehicle.controller` give it.
Response responseAtStart(const Settings& settings);

/// Whether the settings say anything of the response.
bool namesResponse(const Settings& settings);

/// The most feed-forward that is sent, in m/s².
double feedForwardBound(const Settings& settings);

double goalTolerance(const Settings& settings);

}  // namespace raptor
