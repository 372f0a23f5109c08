// What makes a mission valid, and the same mission in another frame.
#pragma once

#include "raptor/common/mission_plan.h"

namespace raptor {

/// The key that is at fault, and a sentence that names it.
struct KeyFault {
  std::string key;
  std::string text;
};

std::optional<KeyFault> faultOf(const Zone& zone);
std::optional<KeyFault> faultOf(const LegOptions& leg);
/// `before` is the step before it, or null.
std::optional<KeyFault> faultOf(const MissionStep& step, const MissionStep* before);

/// Such as "step 3 (line 7)". `index` counts from 0.
std::string nameOfStep(const MissionPlan& plan, size_t index);

/// `change` turns about z alone.
LegOptions moved(LegOptions leg, const Pose& change);
MissionPlan moved(MissionPlan plan, const Pose& change);

}  // namespace raptor
