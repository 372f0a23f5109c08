#include "raptor/tools/flight/sensor_bridge.h"

#include "raptor/common/input_error.h"
#include "raptor/common/mount.h"

namespace raptor {

SensorBridge::SensorBridge(const Scenario& scenario)
    : scenario_(scenario),
      rig_(scenario.simulator, scenario.settings, scenario.seed),
      placer_(scenario.settings, [this](const std::string& /*parent*/, const std::string& child,
                                        std::optional<double> /*stamp*/) { return lookUp(child); }) {}

std::optional<FramePlacer::Transform> SensorBridge::lookUp(const std::string& frame) const {
  const Settings& settings = scenario_.settings;
  for (int sensor = 0; sensor < kSensorCount; ++sensor) {
    if (frame == frameName(frameOfSensor(settings, sensor)))
      return FramePlacer::Transform{
          odometryMount(settings.vehicle).inverse() * mountOfSensor(settings, sensor), 0};
  }
  return std::nullopt;
}

void SensorBridge::sense(Renderer& renderer, double time, double clock, const Pose& body) {
  const double arrival = time + scenario_.faults.sensor_latency;
  ++frames_;
  // Rendering is most of a flight's cost, so images that the map would drop as too soon are not drawn.
  if (time >= image_time_ + scenario_.settings.map.period) {
    image_time_ = time;
    for (DepthFrame& image : rig_.takeImages(renderer, time, body)) {
      image.stamp += clock - time;
      if (on_image && image.sensor == 0) on_image(image);
      if (scenario_.faults.bad_messages && frames_ % 41 == 0) image.millimetres.resize(50);
      images_.emplace_back(arrival + scenario_.simulator.camera.delay, std::move(image));
    }
  }
  // The last slice stands for the time round it, so half of that is still to come.
  if (std::optional<CloudFrame> cloud = rig_.scan(renderer, time, clock, body))
    clouds_.emplace_back(arrival + 0.5 / SimulatedRig::kFrameRate, std::move(*cloud));
}

Odometry SensorBridge::pass(Odometry odometry) {
  const Settings& settings = scenario_.settings;
  const Pose axes = odometryMount(settings.vehicle);
  placer_.addCameraPose(odometry.stamp, odometry.pose * cameraMount(settings.sensor));
  odometry.pose = odometry.pose * axes;
  if (settings.vehicle.twist_frame == "body") odometry.velocity = axes.inverse() * odometry.velocity;
  placer_.place(odometry, "world", "base_link");
  return odometry;
}

std::optional<SensorBridge::Message> SensorBridge::receive(double time) {
  const auto has_arrived = [&](const auto& queue) {
    return !queue.empty() && queue.front().first <= time + 1e-9;
  };
  const auto take = [&](auto& queue, int sensor) -> Message {
    auto frame = std::move(queue.front().second);
    queue.pop_front();
    try {
      placer_.place(frame, frameOfSensor(scenario_.settings, sensor));
    } catch (const InputError& error) {
      return error.what();
    }
    return frame;
  };
  if (has_arrived(images_)) return take(images_, images_.front().second.sensor);
  if (has_arrived(clouds_)) return take(clouds_, kLidar);
  return std::nullopt;
}

}  // namespace raptor
