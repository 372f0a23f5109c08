// What follows from the floor, which is level, as a camera sees it.
#pragma once

#include "raptor/tools/check/floor_fit.h"
#include "raptor/tools/check/motion_fit.h"
#include "raptor/tools/check/sensor_findings.h"

namespace raptor {

/// The odometry's axes. Returns the turn from its body, as the settings correct it, to the airframe: the one
/// that keeps the vehicle upright and the camera facing the way that `sensor.yaw` says.
Mat3 examineAxes(const std::optional<FloorFit>& floor, const SensorFindings& camera);

/// The time offset and the mount, whose yaw comes from the `motion`. `turn` is from examineAxes().
void examineMountByFloor(const FloorFit& floor, const std::optional<MotionFit>& motion, const Mat3& turn,
                         const SensorFindings& camera);

}  // namespace raptor
