#pragma once

#include "raptor/plan_env/map/mapper.h"

namespace raptor {

/// Whether there is odometry that is not older than `sensor.timeout`.
bool isLocated(const Mapper& mapper, const Settings& settings, double now);

/// What is missing for a flight, if anything is. `fault` is why a message was last dropped, or empty.
std::optional<InputFault> missingInput(const Mapper& mapper, const Settings& settings,
                                       const std::string& fault, double now);

/// Why the waypoints cannot be a goal, if they cannot.
std::optional<std::string> faultOfGoal(const std::vector<Vec3>& waypoints, const LimitSettings& limits);

}  // namespace raptor
