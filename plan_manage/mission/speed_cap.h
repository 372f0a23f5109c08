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

/// Lowers the envelope's limit in a zone and close to one, and gives it the zones that the verifier is to
/// keep. Returns the cap from which a vehicle in `state` can slow down gently for all of them.
SpeedCap heedSlowZones(const std::vector<SlowZone>& zones, const State<3>& state, Envelope& envelope);

}  // namespace raptor
