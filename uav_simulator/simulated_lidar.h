#pragma once

#include <optional>

#include "raptor/common/random.h"
#include "raptor/common/settings.h"
#include "raptor/uav_simulator/renderer.h"

namespace raptor {

struct SimulatedLidarSettings {
  int points = 20000;
  double blind = 0;        ///< m, within which nothing comes back
  double dropout_at = -1;  ///< s
  int dropout_points = 30;
};

/// A lidar like a Mid-360, whose directions never repeat, out to 40 m. A sweep takes a tenth of a second, and
/// bears its first point's stamp. A ray with no return is sent as (0, 0, 0).
class SimulatedLidar {
 public:
  static constexpr int kSlices = 3;  ///< of a sweep, each of which is measured from one pose

  SimulatedLidar(const SimulatedLidarSettings& model, const LidarSettings& lidar, uint64_t seed)
      : model_(model), lidar_(lidar), random_(seed ^ 0x11DA) {}

  /// Measures the next slice; call it at 30 Hz. Returns the sweep that this completes, if it does.
  std::optional<CloudFrame> scan(Renderer& renderer, double stamp, const Pose& body, bool drops_out = false);

 private:
  void scanSector(Renderer& renderer, double yaw, const Pose& body);
  void dropOut();

  SimulatedLidarSettings model_;
  LidarSettings lidar_;
  Random random_;
  CloudFrame sweep_;
  int slices_ = 0;
  std::vector<float> depths_;
};

}  // namespace raptor
