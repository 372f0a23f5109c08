#pragma once

#include "raptor/plan_env/map/world_map.h"
#include "raptor/plan_manage/safety/envelope.h"
#include "raptor/vehicle/tracking_monitor.h"

namespace raptor {

/// The speed to plan for, at most, and what the status says while that is under the limit.
struct SpeedCap {
  double speed;
  const char* reason;
};

/// The lower of what the vehicle can track, and of what lets it stop within the range at which things are
/// found.
SpeedCap speedCapOf(const Envelope& envelope, double horizon, const WorldMap& map,
                    const TrackingMonitor& tracking);

}  // namespace raptor
