#include "raptor/plan_manage/mission/speed_cap.h"

namespace raptor {

SpeedCap speedCapOf(const Envelope& envelope, double horizon, const WorldMap& map,
                    const TrackingMonitor& tracking, double now) {
  constexpr double kShortRange = 3.5;      // m, from which a twig shows, and by which a walker is tracked
  constexpr double kThinThingsHeeded = 4;  // s
  SpeedCap cap{tracking.speedCap(), tracking.hasLagged()
                                        ? "slowed, because the vehicle lags behind the command"
                                        : "setting off gently, until tracking has been measured"};
  const auto stopWithin = [&](double range, const char* reason) {
    const double speed = envelope.limits.stoppableSpeed(std::max(range, 0.2), 2 * envelope.latency);
    if (speed < cap.speed) cap = {speed, reason};
  };
  stopWithin(std::min(envelope.view().range, horizon) - envelope.clearance.inField(ClearanceModel::kAimedFor),
             "the speed is capped by the sensor's range");
  // The heading of a wandering estimate errs by degrees, which misplaces the far end of a long stop.
  constexpr double kWellPlaced = 0.45;  // m, times the wander in m/s
  if (envelope.wander > 0)
    stopWithin(std::max(kWellPlaced / envelope.wander, kShortRange), "slowed, because the estimate wanders");
  if (map.nearbyMovers().count() > 0) stopWithin(kShortRange, "slowed among movers");
  if (now - map.thinThingsStamp() < kThinThingsHeeded) stopWithin(kShortRange, "slowed among thin things");
  return cap;
}

}  // namespace raptor
