#include "raptor/plan_env/depth/too_near.h"

namespace raptor {
namespace {

/// Whether a mapped obstacle in view is too close to measure, which explains pixels with no reading.
bool facesNearObstacle(const DepthCells& cells, double min_range, const OccupancyGrid& grid) {
  const CellView& view = cells.view;
  const double too_near = min_range + grid.resolution() / 2;
  bool found = false;
  VoxelBox::around(view.pose.position, 1.5 * too_near, grid.resolution()).forEach([&](const Voxel& voxel) {
    if (!odds::isObstacle(grid.at(voxel))) return;
    const auto pixel = view.pixelOf(centreOf(voxel, grid.resolution()));
    found |= pixel && pixel->depth < too_near && !isSurface(cells.depths[pixel->cell]);
  });
  return found;
}

}  // namespace

bool markTooNear(const DepthCells& cells, double min_range, const OccupancyGrid& grid,
                 ClearDepths& clearance) {
  constexpr size_t kTellingShare = 20;  // a twentieth of the view
  const auto mark = [&](auto first, auto end) {
    for (auto cell = first; cell != end; ++cell) {
      uint16_t& clear = clearance.depths[cell - cells.depths.begin()];
      if (*cell == DepthFrame::kNoReading && clear != ClearDepths::kOpenAir) clear = DepthFrame::kTooNear;
    }
  };
  if (facesNearObstacle(cells, min_range, grid)) mark(cells.depths.begin(), cells.depths.end());
  forEachGapInRows(cells.depths, cells.view.camera.width, [&](auto first, auto end, uint16_t beside) {
    if (beside < 1000 * (min_range + 0.1)) mark(first, end);
  });
  const std::vector<uint16_t>& depths = clearance.depths;
  return std::count(depths.begin(), depths.end(), DepthFrame::kTooNear) * kTellingShare >= depths.size();
}

void withdrawAssumptions(const ClearDepths& clearance, double range, OccupancyGrid& grid) {
  const CellView& view = clearance.view;
  const VoxelBox reach = view.reach(range, grid.resolution()).intersection(grid.window());
  reach.forEachRow([&](const Voxel& row) {
    LogOdds* const values = grid.data(row);
    for (int i = 0; i < reach.size.x(); ++i) {
      if (!odds::isAssumedFree(values[i])) continue;
      const auto pixel = view.pixelOf(centreOf(row + i * Voxel::UnitX(), grid.resolution()));
      if (pixel && clearance.depths[pixel->cell] == DepthFrame::kTooNear) values[i] = odds::kUnknown;
    }
  });
}

}  // namespace raptor
