#pragma once

#include <memory>

#include "raptor/common/sensors.h"
#include "raptor/uav_simulator/shapes.h"
#include "raptor/uav_simulator/world.h"

namespace raptor {

/// Draws exact depth images of a world, which must outlive it.
class Renderer {
 public:
  virtual ~Renderer() = default;

  /// Depth along the optical axis for each pixel. Beyond `range` it may be render::kNothing.
  virtual void render(const Camera& camera, const Pose& pose, double range, std::vector<float>& depth) = 0;

  /// Which one this is, and if it is the CPU's, why.
  virtual std::string description() const = 0;

  double time = 0;  ///< at which walkers are drawn
};

std::unique_ptr<Renderer> makeCpuRenderer(const World& world, std::string description = "CPU");

/// Nothing if this build has no CUDA, or the machine no device.
std::unique_ptr<Renderer> makeCudaRenderer(const World& world);

/// CUDA where it can run, and otherwise the CPU.
std::unique_ptr<Renderer> makeRenderer(const World& world);

}  // namespace raptor
