#pragma once

#include "raptor/common/random.h"
#include "raptor/plan_manage/replan/leg.h"
#include "raptor/plan_manage/safety/verifier.h"

namespace raptor {

/// The paper's baseline, safe local exploration (Oleynikova et al., 2018): in place of the route's own leg,
/// fly to rest at a place that has been seen to be free, chosen for being near the goal and for what it would
/// reveal.
class IntermediateGoal {
 public:
  /// The leg itself, if its end is a stop in seen space or nowhere better has been seen.
  Leg choose(const Leg& leg, const OccupancyGrid& grid, const Verifier& verifier, const Envelope& envelope);

 private:
  Random random_{1};
  std::optional<Vec3> place_;
};

}  // namespace raptor
