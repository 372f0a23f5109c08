// Figures as the findings print them.
#pragma once

#include "raptor/common/text.h"

namespace raptor {

inline std::string inMilliseconds(double seconds) { return decimals(1000 * seconds, 0) + " ms"; }
inline std::string inDegrees(double angle) { return decimals(angle * 180 / kPi, 1) + " degrees"; }
inline std::string inPercent(double share) { return decimals(100 * share, 0) + "%"; }

}  // namespace raptor
