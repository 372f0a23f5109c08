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

/// Leaves only some `columns` of a voxel solid, and adds them to `solids`.
inline void keepColumns(OccupancyGrid& grid, const Voxel& voxel, Subvoxels::Columns columns,
                        std::vector<Box>& solids) {
  constexpr int kSide = Subvoxels::kSide;
  grid.subvoxels().set(voxel, columns, grid.at(voxel));
  const Vec3 size = grid.resolution() * Vec3(1.0 / kSide, 1.0 / kSide, 1);
  for (int i = 0; i < kSide * kSide; ++i) {
    const Vec3 corner =
        cornerOf(voxel, grid.resolution()) + size.cwiseProduct(Voxel(i % kSide, i / kSide, 0).cast<double>());
    if ((columns >> i & 1) != 0) solids.emplace_back(corner, corner + size);
  }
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
