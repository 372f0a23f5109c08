#include "raptor/plan_env/depth/depth_fusion.h"

#include "raptor/plan_env/depth/depth_scan.h"
#include "raptor/plan_env/depth/hits.h"
#include "raptor/plan_env/depth/stale_obstacles.h"
#include "raptor/plan_env/depth/thin_things.h"
#include "raptor/plan_env/depth/too_near.h"
#include "raptor/plan_env/map/obstacle_memory.h"

namespace raptor {
namespace {

/// A reading overrides a presumption, which overrides a guess.
void presume(const std::vector<Vec3>& points, OccupancyGrid& grid, std::vector<Voxel>& obstacles) {
  for (const Vec3& point : points) {
    const Voxel voxel = voxelOf(point, grid.resolution());
    if (!grid.window().contains(voxel)) continue;
    LogOdds& value = *grid.data(voxel);
    if (odds::isObstacle(value) || value == odds::kSeenThrough) continue;
    value = odds::kPresumed;
    obstacles.push_back(voxel);
  }
}

void leaveOutMovers(const MoverTracker& movers, const OccupancyGrid& grid, std::vector<Hit>& hits,
                    std::vector<Vec3>& presumed) {
  const auto covered = [&](const Vec3& point) { return movers.covers(point); };
  const auto on_mover = [&](const Hit& hit) {
    return covered(centreOf(grid.window().voxelAt(hit.index), grid.resolution()));
  };
  hits.erase(std::remove_if(hits.begin(), hits.end(), on_mover), hits.end());
  presumed.erase(std::remove_if(presumed.begin(), presumed.end(), covered), presumed.end());
}

}  // namespace

std::vector<Voxel> DepthFusion::fuse(const DepthFrame& frame, const Pose& body,
                                     const std::vector<uint32_t>& surfaces, MoverTracker& movers,
                                     OccupancyGrid& grid) {
  const std::optional<DepthFrame> masked = mask_.apply(frame);
  DepthCells cells = reduceToCells(masked ? *masked : frame, body, body_radius_, settings_);
  const std::vector<SpeckleFilter::Doubt> doubts = speckle_.filter(cells, settings_.noise, grid);
  quality_ = blindness_.observe(frame.stamp, cells, settings_);
  if (quality_ == FrameQuality::kBlind) return {};
  if (quality_ == FrameQuality::kUncovered) grid.withdrawGuesses();
  std::vector<Hit> hits = findHits(cells, settings_, grid);

  fillHoles(cells);
  ClearDepths clearance = judgeBlankRegions(cells, settings_, grid.resolution(), ground_);
  if (markTooNear(cells, settings_.min_range, grid, clearance)) {
    quality_ = FrameQuality::kTooNear;
    withdrawAssumptions(clearance, std::max(settings_.empty_range, settings_.start_trust + body_radius_),
                        grid);
  }
  doubtStaleObstacles(clearance, surfaces, frames_++, settings_.empty_range, grid);
  consultMap(clearance, settings_.empty_range, grid);
  for (const auto& [cell, depth] : doubts) clearance.depths[cell] = std::min(clearance.depths[cell], depth);
  if (showsThinThings(clearance)) thin_things_stamp_ = frame.stamp;

  const Scan scan = scanOf(frame, clearance, settings_);
  consistency_.observe(scan);
  if (movers.isEnabled()) movers.observe(scan, grid);
  if (movers.coversAny()) leaveOutMovers(movers, grid, hits, clearance.presumed);

  std::vector<Voxel> obstacles;
  LogOdds* const values = grid.data(grid.window().first);
  size_t turn = frames_;
  for (const Hit& hit : hits) {
    if (odds::isOccupied(hit.value) &&
        (!odds::isOccupied(values[hit.index]) || ObstacleMemory::isSampled(turn++)))
      obstacles.push_back(grid.window().voxelAt(hit.index));
  }
  carver_.carve(clearance, settings_, grid);
  for (const Hit& hit : hits) values[hit.index] = hit.value;  // a hit overrides a miss
  presume(clearance.presumed, grid, obstacles);
  carver_.carveColumns(clearance.view, settings_, grid);
  return obstacles;
}

FieldOfView DepthFusion::viewOf(const DepthFrame& frame) const {
  FieldOfView view = FieldOfView::ofCamera(frame.camera, frame.mount);
  view.range = std::min(settings_.empty_range > 0 ? settings_.empty_range : kInfinity, settings_.max_range);
  view.min_range = settings_.min_range;
  view.sensor = frame.sensor;
  return view;
}

}  // namespace raptor
