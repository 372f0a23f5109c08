#pragma once

#include "raptor/common/sensors.h"
#include "raptor/common/settings.h"

namespace raptor {

/// The mount that the settings describe, for a sensor whose axes are forward, left, up.
inline Pose lidarMount(const SensorSettings& sensor) {
  return {rotationFromAngles(sensor.roll, sensor.pitch, sensor.yaw), {sensor.x, sensor.y, sensor.z}};
}

/// The same for a camera's optical frame.
inline Pose cameraMount(const SensorSettings& sensor) {
  return lidarMount(sensor) * Pose{opticalToBody(), Vec3::Zero()};
}

}  // namespace raptor
