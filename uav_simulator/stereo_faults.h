#pragma once

#include <vector>

#include "raptor/common/random.h"
#include "raptor/common/sensors.h"

namespace raptor {

/// What a stereo camera gets wrong beyond noise. All are off by default; simulator.cpp describes each.
struct StereoFaultSettings {
  double blotches = 0;
  double flicker = 0;
  double flying_pixels = 0;
  double speckle = 0;
  int stray_pixels = 0;
  double ghosts = 0;
  bool thin_things_vanish = false;
  bool propellers = false;
};

/// Spoils exact depth images, as the matcher of a RealSense D435 does.
class StereoFaults {
 public:
  StereoFaults(const StereoFaultSettings& settings, const Camera& camera, double range, uint64_t seed)
      : settings_(settings),
        camera_(camera),
        range_(static_cast<float>(range)),
        seed_(seed),
        random_(~seed) {}

  /// `eye` takes the optical frame to the world. A pixel that is lost becomes render::kNothing.
  void spoil(const Pose& eye, std::vector<float>& depth);

 private:
  void loseThinThings(std::vector<float>& depth) const;
  void addFlyingPixels(std::vector<float>& depth);
  void mismatchSurfaces(const Pose& eye, std::vector<float>& depth);
  void addFalsePatch(int width, int height, std::vector<float>& depth);
  void addPropellers(std::vector<float>& depth);
  void fill(int left, int top, int width, int height, float value, std::vector<float>& depth) const;

  StereoFaultSettings settings_;
  Camera camera_;
  float range_;
  uint64_t seed_;
  Random random_;
};

}  // namespace raptor
