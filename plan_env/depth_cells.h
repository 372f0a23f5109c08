#pragma once

#include <vector>

#include "raptor/common/sensors.h"
#include "raptor/common/settings.h"

namespace raptor {

/// A depth image reduced to cells about 0.6 degrees wide, whatever its size. A cell holds its nearest
/// reading, so that a pole one pixel wide survives.
class DepthCells {
 public:
  /// Marks a cell in a wide region with no reading, which is probably open air.
  static constexpr uint16_t kOpenAir = 65535;

  void reduce(const DepthFrame& frame, const SensorSettings& settings);

  /// The cells as a camera's pixels. Cell (u, v) spans [u, u + 1) and [v, v + 1).
  const Camera& camera() const { return camera_; }

  /// Millimetres to the surface that each cell measured; 0 for none.
  const std::vector<uint16_t>& surface() const { return surface_; }

  /// Millimetres to which each cell is clear: 0 for not at all, or kOpenAir.
  const std::vector<uint16_t>& clear() const { return clear_; }

 private:
  void takeNearest(const DepthFrame& frame, int cell_size);
  void smooth(const SensorSettings& settings);
  void fillGaps(const SensorSettings& settings);

  Camera camera_;
  std::vector<uint16_t> nearest_;
  std::vector<uint16_t> surface_;
  std::vector<uint16_t> clear_;
};

}  // namespace raptor
