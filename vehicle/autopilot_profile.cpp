#include "raptor/vehicle/autopilot_profile.h"

namespace raptor {
namespace {

/// The responses are for an airframe of little drag: too little feed-forward is better than too much.
AutopilotProfile profileOfController(const std::string& controller) {
  AutopilotProfile profile;
  if (controller == "generic") return profile;
  profile.is_named = true;
  profile.goal_tolerance = 0.25;
  if (controller == "px4") {
    profile.firmware = AutopilotProfile::Firmware::kPx4;
    profile.response = {0.14, 1.22, 0.25, 1.71, 1.8, 0.34};
  } else if (controller == "ardupilot") {
    profile.firmware = AutopilotProfile::Firmware::kArduPilot;
    profile.response = {0.11, 1, 0.1, 2, 1.7, 0.25};
    profile.filters_setpoints = profile.has_take_off_command = true;
    profile.offboard_mode = "GUIDED";
    profile.land_mode = "LAND";
  } else {
    profile.response = {0.1, 1.02, 0.25, 1.5, 1.5, 0.1};
  }
  return profile;
}

bool isMavrosOdometry(const RosSettings& names) {
  const auto rooted = [](const std::string& name) { return name.rfind('/', 0) == 0 ? name : "/" + name; };
  return rooted(names.odom_topic) == rooted(names.mavros_namespace) + "/local_position/odom";
}

double given(double value, double usual) { return value == kAsController ? usual : value; }

}  // namespace

AutopilotProfile AutopilotProfile::of(const Settings& settings) {
  AutopilotProfile profile = profileOfController(settings.vehicle.controller);
  if (settings.ros.output == "mavros") {
    profile.uses_mavros = profile.reports_mode = true;
    profile.has_own_frame = !isMavrosOdometry(settings.ros);
    profile.idles_in_silence = profile.has_take_off_command;  // any setpoint would replace that take-off
    profile.ignoring = Ignoring::kBriefModeChange;
    return profile;
  }
  profile.has_take_off_command = false;
  if (settings.ros.output == "px4ctrl") {
    profile.reports_mode = profile.idles_in_silence = profile.has_own_take_off = true;
    profile.ignoring = Ignoring::kPilot;
  }
  return profile;
}

std::string controllerWithMode(const std::string& mode) {
  if (mode == "GUIDED" || mode == "STABILIZE" || mode == "ALT_HOLD" || mode == "LOITER") return "ardupilot";
  return "";
}

bool isOffboardMode(const std::string& mode) { return mode == "OFFBOARD" || mode == "GUIDED"; }

Response responseAtStart(const Settings& settings) {
  const VehicleSettings& vehicle = settings.vehicle;
  const Response usual = AutopilotProfile::of(settings).response;
  return {given(vehicle.lag, usual.lag),         given(vehicle.gain, usual.gain),
          given(vehicle.drag, usual.drag),       given(vehicle.stiffness, usual.stiffness),
          given(vehicle.damping, usual.damping), given(vehicle.yaw_lag, usual.yaw_lag)};
}

bool namesResponse(const Settings& settings) {
  const VehicleSettings& vehicle = settings.vehicle;
  return AutopilotProfile::of(settings).is_named ||
         std::max({vehicle.lag, vehicle.gain, vehicle.drag, vehicle.yaw_lag}) != kAsController;
}

double feedForwardBound(const Settings& settings) {
  const bool is_sent =
      settings.vehicle.learning != "off" && !AutopilotProfile::of(settings).filters_setpoints;
  return is_sent ? settings.vehicle.max_feed_forward : 0;
}

double goalTolerance(const Settings& settings) {
  return given(settings.vehicle.goal_tolerance, AutopilotProfile::of(settings).goal_tolerance);
}

}  // namespace raptor
