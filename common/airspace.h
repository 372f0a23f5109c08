#pragma once

#include "raptor/common/fence.h"
#include "raptor/common/mission_plan.h"
#include "raptor/common/settings.h"

namespace raptor {

struct SlowZone {
  Prism prism;
  double max_vel;
};

/// Where the user has vouched that the air is clear.
struct ClearAir {
  std::vector<Prism> prisms{};

  /// How far inside `point` is; negative outside.
  double depthAt(const Vec3& point) const;
};

/// The fence and the zones, sorted by what they do.
struct Airspace {
  Fence fence{};
  std::vector<SlowZone> slow_zones{};
  ClearAir clear_air{};

  /// Both must be valid.
  static Airspace of(const LimitSettings& limits, const std::vector<Zone>& zones);
  Airspace moved(const Pose& change) const;
};

/// For a drawing: the zones and, as one more to keep inside, `limits.fence`; all moved by `change`.
std::vector<Zone> zonesWithFence(std::vector<Zone> zones, const LimitSettings& limits, const Pose& change);

}  // namespace raptor
