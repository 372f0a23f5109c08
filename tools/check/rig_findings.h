#pragma once

#include "raptor/tools/check/findings.h"

namespace raptor {

/// The odometry's axes, and for each sensor of the recording: its calibration, its mount and what it shows.
void examineRig(const Recording& recording, const Settings& settings, Findings& findings);

}  // namespace raptor
