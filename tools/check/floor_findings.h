#pragma once

#include "raptor/tools/check/findings.h"

namespace raptor {

/// Adds what the floor in the depth images tells: the odometry's axes, the time offset and the mount. Returns
/// how the camera is really turned on the airframe.
Mat3 examineFloor(const Recording& recording, const Settings& settings, Findings& findings);

}  // namespace raptor
