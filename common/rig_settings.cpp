#include "raptor/common/rig_settings.h"

namespace raptor {

SensorSettings sensorSettings(const Settings& settings, int sensor) {
  SensorSettings own = cameraSettings(settings, sensor == kLidar ? 0 : sensor);
  own.start_trust = settings.sensor.start_trust;
  if (sensor != kLidar) return own;
  const LidarSettings& lidar = settings.lidar;
  if (lidar.min_range != kAsSensor) own.min_range = lidar.min_range;
  if (lidar.max_range != kAsSensor) own.max_range = lidar.max_range;
  if (lidar.empty_range != kAsSensor) own.empty_range = lidar.empty_range;
  own.time_offset = lidar.time_offset;
  return own;
}

const std::string& topicOf(const Settings& settings, int sensor) {
  if (sensor == kLidar) return settings.ros.cloud_topic;
  return sensor == 0 ? settings.ros.depth_topic : furtherCamera(settings, sensor).topic;
}

std::string groupOf(int sensor) {
  if (sensor == kLidar) return "lidar";
  return sensor == 0 ? "sensor" : "sensor" + std::to_string(sensor + 1);
}

std::string nameOfSensor(int sensor) {
  if (sensor == kLidar) return "the lidar";
  return sensor == 0 ? "the camera" : "camera " + std::to_string(sensor + 1);
}

}  // namespace raptor
