#include "raptor/plan_manage/mission/speed_cap.h"

#include "raptor/plan_manage/mission/mission_tuning.h"

namespace raptor {

SpeedCap speedCapOf(const Envelope& envelope, double horizon, const WorldMap& map,
                    const TrackingMonitor& tracking) {
  SpeedCap cap{tracking.speedCap(), tracking.hasLagged()
                                        ? "slowed, because the vehicle lags behind the command"
                                        : "setting off gently, until tracking has been measured"};
  const auto stopWithin = [&](double range, const char* reason) {
    const double speed = envelope.limits.stoppableSpeed(std::max(range, 0.2), envelope.leeway());
    if (speed < cap.speed) cap = {speed, reason};
  };
  stopWithin(std::min(envelope.view().range, horizon) - envelope.clearance.inField(ClearanceModel::kAimedFor),
             "the speed is capped by the sensor's range");
  // The heading of a wandering estimate errs by degrees, which misplaces the far end of a long stop.
  if (envelope.wander > 0)
    stopWithin(std::max(kMissionTuning.well_placed / envelope.wander, kMissionTuning.short_range),
               "slowed, because the estimate wanders");
  if (map.nearbyMovers().count() > 0) stopWithin(kMissionTuning.short_range, "slowed among movers");
  if (envelope.sure_range < kInfinity) stopWithin(envelope.sure_range, "slowed among thin things");
  return cap;
}

/// A zone that is put in the vehicle's way too late is a limit that is lowered in flight: it slows into it.
SpeedCap heedSlowZones(const std::vector<SlowZone>& zones, const State<3>& state, Envelope& envelope) {
  SpeedCap cap{kInfinity, "slowed for a zone"};
  const double speed = state.velocity.norm();
  const double braking = envelope.limits.acceleration;
  for (const SlowZone& zone : zones) {
    const double distance = -zone.prism.depthAt(state.position);
    const bool is_too_late =
        speed > zone.max_vel && distance < 0.9 * (square(speed) - square(zone.max_vel)) / (2 * braking);
    if (!is_too_late) envelope.slow_zones.push_back(zone);
    if (is_too_late || distance < kMissionTuning.zone_rim)
      envelope.limits.velocity = std::min(envelope.limits.velocity, zone.max_vel);
    const double run = std::max(distance - kMissionTuning.zone_rim - speed * envelope.leeway(), 0.0);
    cap.speed = std::min({cap.speed, is_too_late ? zone.max_vel : kInfinity,
                          std::sqrt(square(zone.max_vel) + 2 * kMissionTuning.zone_braking * braking * run)});
  }
  return cap;
}

}  // namespace raptor
