#include "raptor/uav_simulator/simulated_rig.h"

#include "raptor/common/mount.h"

namespace raptor {

SimulatedRig::SimulatedRig(SimulatorSettings simulator, const Settings& settings, uint64_t seed)
    : simulator_(std::move(simulator)), lidar_(simulator_.lidar, settings.lidar, seed) {
  SimulatedCameraSettings model = simulator_.camera;
  for (int camera = 0; camera < kCameraCount; ++camera) {
    const uint64_t own_seed = seed + (uint64_t{1} << 32) * camera;
    if (simulator_.carries(settings, camera))
      cameras_.emplace_back(camera, SimulatedCamera(model, cameraSettings(settings, camera), own_seed));
    model.blank_at = -1;  // these two are the first camera's
    model.faults.propellers = false;
  }
}

std::vector<DepthFrame> SimulatedRig::takeImages(Renderer& renderer, double time, const Pose& body) {
  std::vector<DepthFrame> images;
  for (auto& [number, camera] : cameras_) {
    if (!simulator_.isUnplugged(number, time))
      images.emplace_back(camera.capture(renderer, time, body)).sensor = number;
  }
  return images;
}

std::optional<CloudFrame> SimulatedRig::scan(Renderer& renderer, double time, double stamp,
                                             const Pose& body) {
  if (!simulator_.hasLidar() || simulator_.isUnplugged(kLidar, time)) return std::nullopt;
  return lidar_.scan(renderer, stamp, body, simulator_.lidarDropsOut(time));
}

std::string frameOfSensor(const Settings& settings, int sensor) {
  if (sensor == kLidar) return settings.lidar.frame == "auto" ? "lidar" : settings.lidar.frame;
  return "camera" + (sensor == 0 ? "" : std::to_string(sensor + 1)) + "_depth_optical_frame";
}

Pose mountOfSensor(const Settings& settings, int sensor) {
  return sensor == kLidar ? lidarMount(settings.lidar) : cameraMount(cameraSettings(settings, sensor));
}

}  // namespace raptor
