#include "raptor/common/airspace.h"

#include "raptor/common/mission_rules.h"

namespace raptor {

double ClearAir::depthAt(const Vec3& point) const {
  double depth = -kInfinity;
  for (const Prism& prism : prisms) depth = std::max(depth, prism.depthAt(point));
  return depth;
}

Airspace Airspace::of(const LimitSettings& limits, const std::vector<Zone>& zones) {
  Airspace airspace{Fence::parse(limits.fence).value()};
  for (const Zone& zone : zones) {
    const Prism prism = Prism::over(zone.polygon, zone.min_height, zone.max_height).value();
    if (zone.kind == Zone::kKeepOut) airspace.fence.keepOut(prism);
    if (zone.kind == Zone::kKeepIn) airspace.fence.keepIn(prism);
    if (zone.kind == Zone::kClear) airspace.clear_air.prisms.push_back(prism);
    if (zone.kind == Zone::kSlow) airspace.slow_zones.push_back({prism, zone.max_vel});
  }
  return airspace;
}

Airspace Airspace::moved(const Pose& change) const {
  Airspace other{fence.moved(change)};
  for (const SlowZone& zone : slow_zones)
    other.slow_zones.push_back({zone.prism.moved(change), zone.max_vel});
  for (const Prism& prism : clear_air.prisms) other.clear_air.prisms.push_back(prism.moved(change));
  return other;
}

std::vector<Zone> zonesWithFence(std::vector<Zone> zones, const LimitSettings& limits, const Pose& change) {
  if (limits.fence != "none") zones.push_back({Zone::kKeepIn, Fence::cornersOf(limits.fence)});
  return moved(MissionPlan{{}, std::move(zones)}, change).zones;
}

}  // namespace raptor
