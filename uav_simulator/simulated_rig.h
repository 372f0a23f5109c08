#pragma once

#include "raptor/uav_simulator/simulator.h"

namespace raptor {

/// All the sensors that the vehicle carries. Each `time` counts from the goal.
class SimulatedRig {
 public:
  static constexpr double kFrameRate = 30;  // Hz

  SimulatedRig(SimulatorSettings simulator, const Settings& settings, uint64_t seed);

  /// One from each camera that is plugged in.
  std::vector<DepthFrame> takeImages(Renderer& renderer, double time, const Pose& body);
  /// As SimulatedLidar::scan().
  std::optional<CloudFrame> scan(Renderer& renderer, double time, double stamp, const Pose& body);

 private:
  SimulatorSettings simulator_;
  std::vector<std::pair<int, SimulatedCamera>> cameras_;  ///< each with its number
  SimulatedLidar lidar_;
};

/// The name of a simulated sensor's frame in tf, and that frame in the body's.
std::string frameOfSensor(const Settings& settings, int sensor);
Pose mountOfSensor(const Settings& settings, int sensor);

}  // namespace raptor
