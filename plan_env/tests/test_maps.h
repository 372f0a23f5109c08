// Maps made by hand, for the tests of this folder and of those below it.
#pragma once

#include "raptor/common/tests/scratch.h"
#include "raptor/plan_env/map/esdf.h"

namespace raptor {

/// Sets every voxel whose centre is in `box`.
inline void fillBox(OccupancyGrid& grid, const Box& box, LogOdds value) {
  VoxelBox::covering(box, grid.resolution()).intersection(grid.window()).forEach([&](const Voxel& voxel) {
    if (box.contains(centreOf(voxel, grid.resolution()))) *grid.data(voxel) = value;
  });
}

/// A box from floor to sky.
inline Box upright(double x0, double y0, double x1, double y1) { return {Vec3(x0, y0, -9), Vec3(x1, y1, 9)}; }

/// A grid that has been seen everywhere, with its distances.
struct KnownMap {
  explicit KnownMap(const std::vector<Box>& obstacles) {
    fillBox(grid, upright(-99, -99, 99, 99), odds::kSeenThrough);
    for (const Box& box : obstacles) fillBox(grid, box, odds::kCeiling);
    esdf.update(grid, Box(Vec3(-6, -6, -1.5), Vec3(6, 6, 1.5)), 1);
  }

  OccupancyGrid grid{MapSettings{0.1, 14, 4, 1000}};
  Esdf esdf;
};

}  // namespace raptor
