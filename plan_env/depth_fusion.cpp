#include "raptor/plan_env/depth_fusion.h"

#include "raptor/plan_env/hits.h"
#include "raptor/plan_env/vanished.h"

namespace raptor {
namespace {

/// Whether a mapped obstacle in view is too close to measure, which explains pixels with no reading.
bool facesNearObstacle(const CellView& view, double min_range, const OccupancyGrid& grid) {
  const double too_near = min_range + grid.resolution() / 2;
  bool found = false;
  VoxelBox::around(view.pose.position, 1.5 * too_near, grid.resolution()).forEach([&](const Voxel& voxel) {
    if (!odds::isObstacle(grid.at(voxel))) return;
    const auto sight = view.sight(centreOf(voxel, grid.resolution()));
    found |= sight && sight->depth < too_near;
  });
  return found;
}

/// A reading overrides a presumption, which overrides a guess.
void presume(const std::vector<Vec3>& points, OccupancyGrid& grid, std::vector<Voxel>& new_obstacles) {
  for (const Vec3& point : points) {
    const Voxel voxel = voxelOf(point, grid.resolution());
    if (!grid.window().contains(voxel)) continue;
    LogOdds& value = *grid.data(voxel);
    if (odds::isObstacle(value) || value == odds::kSeenThrough) continue;
    value = odds::kPresumed;
    new_obstacles.push_back(voxel);
  }
}

}  // namespace

std::vector<Voxel> DepthFusion::fuse(const DepthFrame& frame, const Pose& body,
                                     const std::vector<uint32_t>& surfaces, OccupancyGrid& grid) {
  constexpr int kFramesBetweenSearches = 6;  // for things that have vanished
  DepthCells cells = reduceToCells(frame, body, body_radius_, settings_);
  const std::vector<SpeckleFilter::Doubt> doubts = speckle_.filter(cells, settings_.noise, grid);
  sight_ = blindness_.observe(cells, settings_);
  if (sight_ == Sight::kBlind) return {};
  const std::vector<Hit> hits = findHits(cells, settings_, grid);

  fillHoles(cells, settings_.min_range);
  heedWhatIsTooNear(cells, grid);
  Clearance clearance = judgeBlankRegions(cells, settings_, grid.resolution(), ground_);
  if (++frames_ % kFramesBetweenSearches == 0)
    doubtVanishedThings(clearance, surfaces, settings_.empty_range, grid);
  consultMap(clearance, settings_.empty_range, grid);
  for (const auto& [cell, depth] : doubts) clearance.depths[cell] = std::min(clearance.depths[cell], depth);

  std::vector<Voxel> new_obstacles;
  LogOdds* const values = grid.data(grid.window().first);
  for (const Hit& hit : hits) {
    if (odds::isOccupied(hit.value) && !odds::isOccupied(values[hit.index]))
      new_obstacles.push_back(grid.window().voxelAt(hit.index));
  }
  carver_.carve(clearance, settings_, grid);
  for (const Hit& hit : hits) values[hit.index] = hit.value;  // a hit overrides a miss
  presume(clearance.presumed, grid, new_obstacles);
  return new_obstacles;
}

/// What was assumed to be free in the direction of something too near to measure is assumed no longer.
void DepthFusion::heedWhatIsTooNear(DepthCells& cells, OccupancyGrid& grid) {
  constexpr size_t kTellingShare = 20;  // a twentieth of the view
  std::vector<uint16_t>& depths = cells.depths;
  if (facesNearObstacle(cells.view, settings_.min_range, grid))
    std::replace(depths.begin(), depths.end(), DepthFrame::kNoReading, DepthFrame::kTooNear);
  if (std::count(depths.begin(), depths.end(), DepthFrame::kTooNear) * kTellingShare < depths.size()) return;

  sight_ = Sight::kTooNear;
  const VoxelBox reach =
      VoxelBox::around(cells.view.pose.position, 1.5 * settings_.empty_range + 1, grid.resolution());
  reach.intersection(grid.window()).forEach([&](const Voxel& voxel) {
    LogOdds& value = *grid.data(voxel);
    if (!odds::isAssumedFree(value)) return;
    const auto sight = cells.view.sight(centreOf(voxel, grid.resolution()));
    if (sight && depths[sight->cell] == DepthFrame::kTooNear) value = odds::kUnknown;
  });
}

}  // namespace raptor
