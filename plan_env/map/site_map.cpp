#include "raptor/plan_env/map/site_map.h"

namespace raptor {
namespace {

/// A surface may be placed a voxel off, which is no sign that it has gone.
bool isSeenThroughAround(const Voxel& voxel, const OccupancyGrid& grid) {
  for (int axis = 0; axis < 3; ++axis) {
    for (const int side : {-1, 1}) {
      if (grid.at(Voxel(voxel + side * Voxel::Unit(axis))) != odds::kSeenThrough) return false;
    }
  }
  return true;
}

}  // namespace

SiteMap::SiteMap(const MapSettings& settings)
    : resolution_(settings.resolution),
      prior_(resolution_, settings.memory_cells),
      seen_(prior_),
      cleared_(prior_) {}

void SiteMap::addPrior(const std::vector<Vec3>& points) {
  for (const Vec3& point : points) {
    if (point.norm() < kFarthestPlace) prior_.insert(voxelOf(point, resolution_));
  }
}

void SiteMap::unplace() {
  seen_.forEachVoxel([&](const Voxel& own) { prior_.insert(own); });  // as frames are counted anew
  is_placed_ = false;
  earlier_.clear();
  last_misplaced_frame_ = 0;
}

void SiteMap::place(const Pose& to_steady, const Vec3& here, uint32_t frames) {
  constexpr double kOutOfPlace = 0.25;  // m
  constexpr size_t kMostMoves = 100;
  if (is_placed_) earlier_.emplace_back(frames, to_steady_);
  is_placed_ = true;
  to_steady_ = to_steady;
  to_site_ = to_steady.inverse();
  while (!earlier_.empty() && (earlier_.size() > kMostMoves ||
                               (earlier_.front().second * (to_site_ * here) - here).norm() > kOutOfPlace)) {
    last_misplaced_frame_ = earlier_.front().first;
    earlier_.pop_front();
  }
}

Voxel SiteMap::inSteadyFrame(const Voxel& own) const {
  return voxelOf(to_steady_ * centreOf(own, resolution_), resolution_);
}

void SiteMap::insert(const Voxel& voxel, uint32_t frame) {
  if (is_placed_) seen_.insert(voxelOf(to_site_ * centreOf(voxel, resolution_), resolution_), false, frame);
}

/// The two lattices are turned against each other, so a voxel may stand for a neighbour of its own image.
void SiteMap::erase(const Voxel& voxel) {
  if (!is_placed_) return;
  const Vec3 centre = to_site_ * centreOf(voxel, resolution_);
  forget(voxelOf(centre, resolution_));
  VoxelBox::around(centre, resolution_ / 2, resolution_).forEach([&](const Voxel& own) {
    if (inSteadyFrame(own) == voxel) forget(own);
  });
}

void SiteMap::forget(const Voxel& own) {
  if (!prior_.holds(own) && !seen_.holds(own)) return;
  prior_.erase(own);
  seen_.erase(own);
  cleared_.insert(own);
}

ObstacleMemory SiteMap::reconcile(const OccupancyGrid& grid, const Vec3& here, double range,
                                  uint32_t last_stale) {
  const Vec3 on_site = to_site_ * here;
  ObstacleMemory near(resolution_, std::numeric_limits<size_t>::max());
  std::vector<Voxel> gone;
  for (const ObstacleMemory* const part : {&prior_, &seen_}) {
    part->forEachCell([&](const Voxel& cell, uint64_t bits) {
      const Vec3 middle = centreOf(cell, ObstacleMemory::kCellSize * resolution_);
      if ((middle - on_site).norm() > range) return;
      const bool is_stale = part->seenAt(cell) <= last_stale;
      ObstacleMemory::forEachBit(bits, [&](int bit) {
        const Voxel own = ObstacleMemory::voxelIn(cell, bit);
        const Voxel voxel = inSteadyFrame(own);
        const bool is_seen_through = grid.at(voxel) == odds::kSeenThrough;
        if (is_seen_through && isSeenThroughAround(voxel, grid)) gone.push_back(own);
        if (!is_seen_through && is_stale) near.insert(voxel);
      });
    });
  }
  for (const Voxel& own : gone) forget(own);
  seen_.trim(on_site);
  cleared_.trim(on_site);
  return near;
}

std::vector<Vec3> SiteMap::obstacles() const {
  ObstacleMemory all = seen_;
  prior_.forEachVoxel([&](const Voxel& own) { all.insert(own); });
  return all.centres();
}

bool SiteMap::accountsFor(const Vec3& point) const {
  if (!(point.norm() < kFarthestPlace)) return false;
  const Voxel own = voxelOf(point, resolution_);
  return prior_.holds(own) || seen_.holds(own) || cleared_.holds(own);
}

}  // namespace raptor
