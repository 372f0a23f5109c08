#pragma once

#include "raptor/common/random.h"
#include "raptor/common/settings.h"
#include "raptor/uav_simulator/renderer.h"

namespace raptor {

struct SimulatedCameraSettings {
  int width = 640;
  int height = 480;
  double min_range = 0.2;  ///< m
  double max_range = 10;   ///< m
  double noise = 0.004;    ///< one standard deviation is this times depth squared
  double holes = 0.02;     ///< the share of pixels lost; above 0, the stereo camera's left band is lost too
};

/// A stereo depth camera like the D435: 79 degrees wide at 4:3, with errors shared by patches of 4 x 4
/// pixels.
class SimulatedCamera {
 public:
  SimulatedCamera(const SimulatedCameraSettings& settings, const SensorSettings& mount, uint64_t seed);

  DepthFrame capture(Renderer& renderer, double stamp, const Pose& body);

 private:
  SimulatedCameraSettings settings_;
  Camera camera_;
  Pose mount_;
  Random random_;
  std::vector<float> errors_;  ///< normal deviates to draw from; hugely negative for a hole
  std::vector<float> truth_;
};

/// A spinning lidar that returns up to `points` a sweep, from directions that never repeat, out to 40 m.
CloudFrame simulateLidar(Renderer& renderer, double stamp, const Pose& body, const Settings& settings,
                         int points, Random& random);

}  // namespace raptor
