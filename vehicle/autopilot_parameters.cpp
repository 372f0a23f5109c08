#include "raptor/vehicle/autopilot_parameters.h"

#include <tuple>

#include "raptor/common/text.h"
#include "raptor/trajectory/limits.h"
#include "raptor/vehicle/autopilot_profile.h"

namespace raptor {
namespace {

using Firmware = AutopilotProfile::Firmware;

constexpr double kDegree = kPi / 180;

/// A parameter that bounds one limit.
struct LimitParameter {
  Firmware firmware;
  const char* name;
  double AutopilotLimits::*limit;
  double unit;   ///< in SI
  double stock;  ///< 0 for one that only later releases have
};

constexpr std::array<LimitParameter, 15> kLimitParameters{{
    {Firmware::kPx4, "MPC_XY_VEL_MAX", &AutopilotLimits::speed, 1, 12},
    {Firmware::kPx4, "MPC_Z_VEL_MAX_UP", &AutopilotLimits::climb, 1, 3},
    {Firmware::kPx4, "MPC_Z_VEL_MAX_DN", &AutopilotLimits::sink, 1, 1.5},
    {Firmware::kPx4, "MPC_TILTMAX_AIR", &AutopilotLimits::tilt, kDegree, 45},
    {Firmware::kArduPilot, "WPNAV_SPEED_UP", &AutopilotLimits::climb, 0.01, 250},
    {Firmware::kArduPilot, "WPNAV_SPEED_DN", &AutopilotLimits::sink, 0.01, 150},
    {Firmware::kArduPilot, "ANGLE_MAX", &AutopilotLimits::tilt, kDegree / 100, 3000},
    {Firmware::kArduPilot, "PSC_JERK_XY", &AutopilotLimits::jerk, 1, 5},
    {Firmware::kArduPilot, "PSC_JERK_Z", &AutopilotLimits::jerk, 1, 5},
    {Firmware::kArduPilot, "ATC_SLEW_YAW", &AutopilotLimits::yaw_rate, kDegree / 100, 6000},
    {Firmware::kArduPilot, "WP_SPD_UP", &AutopilotLimits::climb, 1, 0},
    {Firmware::kArduPilot, "WP_SPD_DN", &AutopilotLimits::sink, 1, 0},
    {Firmware::kArduPilot, "ATC_ANGLE_MAX", &AutopilotLimits::tilt, kDegree, 0},
    {Firmware::kArduPilot, "PSC_NE_JERK", &AutopilotLimits::jerk, 1, 0},
    {Firmware::kArduPilot, "PSC_D_JERK", &AutopilotLimits::jerk, 1, 0},
}};

/// For this long the autopilot goes on with its last setpoint, in seconds.
struct TimeoutParameter {
  const char* name;
  double stock;
  double longest;
  double advised;
};

TimeoutParameter timeoutOf(Firmware firmware) {
  if (firmware == Firmware::kPx4) return {"COM_OF_LOSS_T", 1, 0.5, 0.3};
  return {"GUID_TIMEOUT", 3, 0.3, 0.2};
}

std::optional<double> find(const AutopilotParameters& parameters, const std::string& name) {
  const auto found = parameters.find(name);
  return found != parameters.end() && std::isfinite(found->second) ? std::optional(found->second)
                                                                   : std::nullopt;
}

/// ArduPilot lowers PSC_JERK_XY to what its attitude controller can follow.
double jerkOfAttitudeControl(const AutopilotParameters& parameters) {
  const double acceleration = find(parameters, "WPNAV_ACCEL").value_or(250) / 100;
  const double turning = std::min(find(parameters, "ATC_ACCEL_R_MAX").value_or(110000),
                                  find(parameters, "ATC_ACCEL_P_MAX").value_or(110000)) *
                         kDegree / 100;
  return acceleration > 0 && turning > 0 ? std::sqrt(acceleration * turning * kGravity) / 2 : kInfinity;
}

void checkPx4Failsafes(const AutopilotParameters& parameters, std::vector<std::string>& warnings) {
  constexpr int kSticksOverrideOffboard = 2;
  constexpr double kHold = 5;
  const int overrides =
      static_cast<int>(std::clamp(find(parameters, "COM_RC_OVERRIDE").value_or(3), 0.0, 255.0));
  if ((overrides & kSticksOverrideOffboard) == 0) {
    warnings.push_back("COM_RC_OVERRIDE is " + toText(overrides) +
                       ", so the sticks do not override Offboard: set it to " +
                       toText(overrides | kSticksOverrideOffboard));
  }
  const double action = find(parameters, "COM_OBL_RC_ACT").value_or(kHold);
  if (action != kHold) {
    warnings.push_back(
        "COM_OBL_RC_ACT is " + toText(action) +
        ", so if raptor dies and no pilot flies, the vehicle does not hold its place: set it to 5");
  }
}

}  // namespace

AutopilotLimits AutopilotLimits::of(const Settings& settings, const AutopilotParameters& parameters) {
  const Firmware firmware = AutopilotProfile::of(settings).firmware;
  AutopilotLimits limits;
  for (const LimitParameter& parameter : kLimitParameters) {
    if (parameter.firmware == firmware && parameter.stock > 0)
      limits.*parameter.limit = parameter.stock * parameter.unit;
  }
  const AutopilotSettings& given = settings.autopilot;
  for (const auto& [limit, value] : {std::pair(&limits.speed, given.max_vel),
                                     {&limits.climb, given.max_climb},
                                     {&limits.sink, given.max_sink},
                                     {&limits.tilt, given.max_tilt},
                                     {&limits.jerk, given.max_jerk},
                                     {&limits.yaw_rate, given.max_yaw_rate}}) {
    if (value > 0) *limit = value;
  }
  std::map<double*, double> read;
  for (const LimitParameter& parameter : kLimitParameters) {
    const double value = find(parameters, parameter.name).value_or(0) * parameter.unit;
    if (parameter.firmware != firmware || value <= 0) continue;
    double& least = read.emplace(&(limits.*parameter.limit), value).first->second;
    limits.*parameter.limit = least = std::min(least, value);
  }
  if (read.count(&limits.jerk) > 0) limits.jerk = std::min(limits.jerk, jerkOfAttitudeControl(parameters));
  return limits;
}

LimitSettings AutopilotLimits::constrain(LimitSettings limits) const {
  constexpr double kShare = 0.9;
  constexpr double kJerkShare = 0.8;
  constexpr double kTiltShare = 0.7;  // the rest is for drag and wind too
  limits.max_vel = std::min(limits.max_vel, kShare * speed);
  limits.max_climb = std::min(limits.max_climb, kShare * climb);
  limits.max_sink = std::min(limits.max_sink, kShare * sink);
  limits.max_yaw_rate = std::min(limits.max_yaw_rate, yaw_rate);
  limits.max_acc = std::min(limits.max_acc, kTiltShare * kGravity * std::tan(std::min(tilt, kPi / 2)));
  if (kJerkShare * jerk < Limits::ofPosition(limits).jerk) {
    limits.max_jerk = kJerkShare * jerk;
    limits.max_acc = std::min(limits.max_acc, limits.max_jerk);  // which it then reaches within a second
  }
  return limits;
}

bool AutopilotLimits::operator==(const AutopilotLimits& other) const {
  return std::tie(speed, climb, sink, tilt, jerk, yaw_rate) ==
         std::tie(other.speed, other.climb, other.sink, other.tilt, other.jerk, other.yaw_rate);
}

std::vector<std::string> parameterNames(const Settings& settings) {
  const Firmware firmware = AutopilotProfile::of(settings).firmware;
  if (firmware == Firmware::kNone) return {};
  std::vector<std::string> names{timeoutOf(firmware).name};
  for (const LimitParameter& parameter : kLimitParameters) {
    if (parameter.firmware == firmware) names.emplace_back(parameter.name);
  }
  if (firmware == Firmware::kPx4) {
    names.insert(names.end(), {"COM_RC_OVERRIDE", "COM_OBL_RC_ACT"});
  } else {
    names.insert(names.end(), {"WPNAV_ACCEL", "ATC_ACCEL_R_MAX", "ATC_ACCEL_P_MAX"});
  }
  return names;
}

std::vector<std::string> unsafeParameters(const Settings& settings, const AutopilotParameters& parameters) {
  const Firmware firmware = AutopilotProfile::of(settings).firmware;
  if (firmware == Firmware::kNone) return {};
  std::vector<std::string> warnings;
  const TimeoutParameter timeout = timeoutOf(firmware);
  const std::optional<double> read = find(parameters, timeout.name);
  const double seconds =
      read.value_or(settings.autopilot.timeout >= 0 ? settings.autopilot.timeout : timeout.stock);
  if (seconds > timeout.longest + 1e-6) {  // parameters are floats
    warnings.push_back(timeout.name + std::string(read ? " is " : " has not been read, and is taken to be ") +
                       toText(seconds) +
                       ", so if raptor dies, the vehicle flies on for that many seconds: set it to " +
                       toText(timeout.advised));
  }
  if (firmware == Firmware::kPx4) checkPx4Failsafes(parameters, warnings);
  return warnings;
}

}  // namespace raptor
