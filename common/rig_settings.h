// The sensors of the rig by number: cameras 0 to 3, which the settings call `sensor` and `sensor2` to
// `sensor4`, and then the lidar.
#pragma once

#include <array>

#include "raptor/common/settings.h"

namespace raptor {

constexpr int kCameraCount = 4;
constexpr int kLidar = kCameraCount;
constexpr int kSensorCount = kCameraCount + 1;

/// Cameras 1 to 3. `AnySettings` is Settings, const or not.
template <class AnySettings>
auto& furtherCamera(AnySettings& settings, int camera) {
  return *std::array{&settings.sensor2, &settings.sensor3, &settings.sensor4}.at(camera - 1);
}

template <class AnySettings>
auto& cameraSettings(AnySettings& settings, int camera) {
  return camera == 0 ? settings.sensor : furtherCamera(settings, camera);
}

/// Of any sensor. The lidar takes from the first camera what its own group leaves open.
SensorSettings sensorSettings(const Settings& settings, int sensor);

/// The first camera and the lidar need no switch: each is used if its frames come.
inline bool isEnabled(const Settings& settings, int sensor) {
  return sensor == 0 || sensor == kLidar || furtherCamera(settings, sensor).enabled;
}

const std::string& topicOf(const Settings& settings, int sensor);

/// What its keys start with, as "sensor2".
std::string groupOf(int sensor);
/// For the operator, as "camera 2".
std::string nameOfSensor(int sensor);

}  // namespace raptor
