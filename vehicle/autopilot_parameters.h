// What an autopilot's parameters mean for a plan, and which of them are unsafe.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "raptor/common/geometry.h"
#include "raptor/common/settings.h"

namespace raptor {

/// By the autopilot's own names, and in its own units.
using AutopilotParameters = std::map<std::string, double>;

/// The most that an autopilot will do, in SI units.
struct AutopilotLimits {
  double speed = kInfinity;
  double climb = kInfinity;
  double sink = kInfinity;
  double tilt = kPi / 2;
  double jerk = kInfinity;
  double yaw_rate = kInfinity;

  /// Each comes from the parameters if they have it, or else from the `autopilot` settings, or else is the
  /// stock one of `vehicle.controller`.
  static AutopilotLimits of(const Settings& settings, const AutopilotParameters& parameters = {});

  /// The user's limits, lowered where they would leave the autopilot no room to correct an error.
  LimitSettings constrain(LimitSettings limits) const;

  bool isPlausible() const {
    return speed > 0 && climb > 0 && sink > 0 && tilt > 0 && jerk > 0 && yaw_rate > 0;
  }
  bool operator==(const AutopilotLimits& other) const;
};

/// Those that are worth reading. No firmware has them all.
std::vector<std::string> parameterNames(const Settings& settings);

/// A line for each that is unsafe, with the value to set. One that was not read is taken to be as
/// AutopilotLimits::of() takes it.
std::vector<std::string> unsafeParameters(const Settings& settings, const AutopilotParameters& parameters);

}  // namespace raptor
