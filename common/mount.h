#pragma once

#include "raptor/common/sensors.h"
#include "raptor/common/settings.h"

namespace raptor {

/// The lidar's frame, whose axes are forward, left, up, in the body's.
inline Pose lidarMount(const LidarSettings& lidar) {
  return {rotationFromAngles(lidar.roll, lidar.pitch, lidar.yaw), {lidar.x, lidar.y, lidar.z}};
}

/// The odometry's body axes in the airframe's.
inline Pose odometryMount(const VehicleSettings& vehicle) {
  return {rotationFromAngles(vehicle.odometry_roll, vehicle.odometry_pitch, vehicle.odometry_yaw),
          Vec3::Zero()};
}

/// The camera's optical frame in the body's.
inline Pose cameraMount(const SensorSettings& sensor) {
  return {rotationFromAngles(sensor.roll, sensor.pitch, sensor.yaw) * opticalToBody(),
          {sensor.x, sensor.y, sensor.z}};
}

}  // namespace raptor
