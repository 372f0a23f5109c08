#pragma once

#include "raptor/plan_env/lidar/range_image.h"
#include "raptor/plan_env/lidar/sweep.h"

namespace raptor {

/// Notices a driver or an estimator that drops all returns nearer than some range. Surfaces then end on a
/// sphere about the lidar: at one range in many directions, above and below, with no returns beside them.
class RangeCutoff {
 public:
  /// `image` is of the same sweep.
  void observe(const Sweep& sweep, const RangeImage& image, double min_range);

  /// The range that was found, if it is well beyond `min_range`. A return from nearer than that refutes it.
  std::optional<double> range() const { return range_; }

 private:
  std::optional<double> range_;
  float nearest_ever_ = std::numeric_limits<float>::infinity();
};

}  // namespace raptor
