#pragma once

#include "raptor/common/random.h"
#include "raptor/common/settings.h"
#include "raptor/uav_simulator/renderer.h"
#include "raptor/uav_simulator/stereo_faults.h"

namespace raptor {

struct SimulatedCameraSettings {
  int width = 640;
  int height = 480;
  double min_range = 0.2;  ///< m
  double max_range = 10;   ///< m
  double noise = 0.004;    ///< one standard deviation is this times depth squared
  double holes = 0.02;     ///< the share of pixels lost; above 0, the stereo camera's left band is lost too
  bool correlated_noise = false;
  StereoFaultSettings faults{};
  double delay = 0;        ///< s from the exposure until the image leaves the camera
  double stamp_error = 0;  ///< s
  double mount_error = 0;  ///< rad
  double blank_at = -1;    ///< s
  double blank_for = 2;
  double scale_error = 1;

  bool isBlankAt(double time) const {
    return blank_at >= 0 && time >= blank_at && time - blank_at < blank_for;
  }
  Camera intrinsics() const { return {width, height, 0.8 * height, 0.8 * height, width / 2.0, height / 2.0}; }
};

/// A stereo depth camera like the D435: 79 degrees wide at 4:3, with errors shared by patches of 4 x 4
/// pixels, or else smoothly correlated.
class SimulatedCamera {
 public:
  /// It needs the `time_offset` and the `depth_scale` that `mount` gives.
  SimulatedCamera(const SimulatedCameraSettings& settings, const SensorSettings& mount, uint64_t seed);

  /// `time` counts from the goal, and is the image's stamp but for the camera's error.
  DepthFrame capture(Renderer& renderer, double time, const Pose& body);

 private:
  SimulatedCameraSettings settings_;
  Camera camera_;
  Pose mount_;
  double stamp_offset_;
  double scale_;
  Random random_;
  Pose true_mount_;
  StereoFaults faults_;
  std::vector<float> errors_;         ///< normal deviates to draw from; hugely negative for a hole
  std::vector<float> smooth_errors_;  ///< an image of correlated ones, with rows to spare; may be empty
  std::vector<float> truth_;
};

}  // namespace raptor
