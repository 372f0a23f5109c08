#pragma once

#include <deque>

#include "raptor/plan_env/depth/depth_cells.h"
#include "raptor/plan_env/map/frame_quality.h"

namespace raptor {

/// Tells a camera that has gone blind from one that faces the sky. Things leave the view bit by bit, as the
/// camera moves; so if what the last image showed should still be there and none of it is, the camera is
/// blind until readings return. So it is if they went during a gap in the images, which hides how.
class BlindnessDetector {
 public:
  /// Any but too near.
  FrameQuality observe(double stamp, const DepthCells& cells, const SensorSettings& settings);

 private:
  struct BlankView {
    double stamp;
    CellView view;
  };

  bool uncovers(double stamp, const std::vector<Vec3>& points, const SensorSettings& settings);

  double last_stamp_ = 0;              ///< of the last image that was not blind
  std::vector<Vec3> last_points_;      ///< a sample of it
  std::deque<BlankView> blank_views_;  ///< a few of those whose guesses may still stand
  int missed_ = 0;                     ///< how many of them were expected when it went blind; 0 if it has not
};

}  // namespace raptor
