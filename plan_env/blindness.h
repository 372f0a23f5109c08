#pragma once

#include "raptor/plan_env/depth_cells.h"

namespace raptor {

/// What an image is good for.
enum class Sight {
  kGood,
  kBlank,      ///< next to no readings: open sky, or something that cannot be measured
  kTooNear,    ///< part of the view is filled by something nearer than the minimum range
  kBlind,      ///< the readings have gone all at once, as in glare or under a cover
  kUncovered,  ///< readings have come all at once: so the blank views before were blind ones
};

/// Tells a camera that has gone blind from one that faces the sky. Things leave the view bit by bit, as the
/// camera moves; so if what the last image showed should still be there and none of it is, the camera is
/// blind until readings return.
class BlindnessDetector {
 public:
  /// Any but too near.
  Sight observe(const DepthCells& cells, const SensorSettings& settings);

 private:
  std::vector<Vec3> last_points_;       ///< a sample of the last image that was not blind
  std::optional<CellView> blank_view_;  ///< of that image, if it was blank
  int missed_ = 0;  ///< how many of them were expected when it went blind; 0 if it has not
};

}  // namespace raptor
