// The map as people are shown it, in RViz and in reports.
#pragma once

#include "raptor/plan_env/map/mapper.h"

namespace raptor {

/// Voxel centres, in the estimator's frame.
struct MapView {
  enum Part {
    kNear,  ///< within the sliding grid
    kFar,   ///< all else that is remembered
  };

  std::vector<Vec3> obstacles;
  std::vector<Vec3> floor;  ///< level surfaces that are lower than the vehicle
};

/// Leaves out all that is more than `headroom` above `height`, which is the vehicle's, so that no ceiling
/// hides it. A large map is thinned to about `most_points`, which also bounds the time that this takes.
MapView viewOfMap(const Mapper& mapper, MapView::Part part, double height, double headroom,
                  size_t most_points);

}  // namespace raptor
