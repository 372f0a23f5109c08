#pragma once

#include "raptor/common/airspace.h"
#include "raptor/plan_env/map/mapper.h"

namespace raptor {

/// Whether there is odometry that is not older than `sensor.timeout`.
bool isLocated(const Mapper& mapper, const Settings& settings, double now);

/// What is missing for a flight, if anything is. `fault` is why a message was last dropped, or empty.
std::optional<InputFault> missingInput(const Mapper& mapper, const Settings& settings,
                                       const std::string& fault, double now);

struct InputHealth {
  enum Level { kOk, kWarning, kFailed };
  std::string name;
  Level level = kOk;
  std::string text;
};

/// The same for each input by itself: the odometry, each sensor, and the localiser if there is a site.
std::vector<InputHealth> healthOfInputs(const Mapper& mapper, const Settings& settings,
                                        const std::string& fault, double now);

/// Why the waypoints cannot be a goal, if they cannot. They and the fence are in the site's frame, and the
/// heights in the estimator's.
std::optional<std::string> faultOfGoal(const std::vector<Vec3>& waypoints, const Pose& to_estimate,
                                       const LimitSettings& limits);

/// The same for zones, which may change.
std::optional<std::string> zoneAgainst(const std::vector<Vec3>& waypoints, const Airspace& airspace);

}  // namespace raptor
