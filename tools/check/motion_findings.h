// What follows from how a sensor's frames line up as the vehicle moves.
#pragma once

#include "raptor/tools/check/motion_fit.h"
#include "raptor/tools/check/sensor_findings.h"

namespace raptor {

/// The depth's scale and the focal length. Returns whether either is wrong, which spoils all else.
bool examineOptics(const std::optional<MotionFit>& fit, const SensorFindings& camera);

/// How far the mount is truly turned to the left of `mount`, if that is wrong. `turn` takes the odometry's
/// body to the airframe, in whose axes `mount` is.
double examineYaw(const std::optional<MotionFit>& fit, const Mat3& turn, const Mat3& mount,
                  const SensorFindings& camera);

/// The whole mount and the time offset, for a sensor that shows no floor. `mount` is the one that was given.
void examineMountByMotion(const std::optional<MotionFit>& fit, const Mat3& mount,
                          const SensorFindings& sensor);

}  // namespace raptor
