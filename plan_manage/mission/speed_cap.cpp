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

}  // namespace raptor
