#pragma once

#include "raptor/plan_env/depth/depth_cells.h"
#include "raptor/plan_env/map/occupancy_grid.h"

namespace raptor {

/// Tells false readings from thin things. A twig is long, or else it is there again in the next frame.
/// Speckle is neither, and a flying pixel is a short piece behind the edge of something nearer.
class SpeckleFilter {
 public:
  struct Doubt {
    int cell;
    uint16_t depth;
  };

  /// Takes the readings that cannot be believed yet out of `cells`, and returns them. They make no obstacle,
  /// but nothing behind them has been seen either.
  std::vector<Doubt> filter(DepthCells& cells, double noise, const OccupancyGrid& grid);

 private:
  std::vector<Vec3> small_things_;  ///< the points of the last frame that belonged to nothing long
};

}  // namespace raptor
