#pragma once

#include "raptor/common/path.h"

namespace raptor {

/// The rest-to-rest curve of least squared snap through waypoints, by the unconstrained form of Richter, Bry
/// and Roy (2016): the unknowns are the derivatives at the waypoints, and each leg is of seventh order.
class MinimumSnap {
 public:
  /// `durations` holds one positive time for each leg between `waypoints`.
  MinimumSnap(const Path& waypoints, std::vector<double> durations);

  /// The derivative of the given order, `time` seconds into leg `leg`.
  Vec3 at(size_t leg, double time, int order = 0) const;

  /// A leg as a polyline.
  Path trace(size_t leg, int segments) const;

 private:
  std::vector<double> durations_;
  Eigen::MatrixX3d coefficients_;  ///< eight rows a leg, in powers of time over the leg's duration
};

}  // namespace raptor
