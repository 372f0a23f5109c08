#include "raptor/plan_env/map/obstacle_memory.h"

#include <algorithm>
#include <tuple>

namespace raptor {

bool ObstacleMemory::insert(const Voxel& voxel, bool presumed, uint32_t seen_at) {
  Bits& bits = cells_[cellOf(voxel)];
  const uint64_t bit = uint64_t{1} << bitOf(voxel);
  const bool is_new = (bits.all & bit) == 0;
  bits.all |= bit;
  bits.presumed = presumed ? bits.presumed | bit : bits.presumed & ~bit;
  bits.seen_at = std::max(bits.seen_at, seen_at);
  return is_new;
}

void ObstacleMemory::erase(const Voxel& voxel) {
  const auto cell = cells_.find(cellOf(voxel));
  if (cell == cells_.end()) return;
  Bits& bits = cell->second;
  bits.all &= ~(uint64_t{1} << bitOf(voxel));
  bits.presumed &= bits.all;
  if (bits.all == 0) cells_.erase(cell);
}

void ObstacleMemory::merge(const ObstacleMemory& other, const ObstacleMemory& except) {
  other.forEachCell([&](const Voxel& cell, uint64_t theirs) {
    const uint64_t added = theirs & ~except.bits(cell);
    if (added == 0) return;
    Bits& ours = cells_[cell];
    ours.all |= added;
    ours.presumed &= ~added;
  });
}

uint64_t ObstacleMemory::bits(const Voxel& cell) const {
  const auto found = cells_.find(cell);
  return found == cells_.end() ? 0 : found->second.all;
}

uint64_t ObstacleMemory::presumedBits(const Voxel& cell) const {
  const auto found = cells_.find(cell);
  return found == cells_.end() ? 0 : found->second.presumed;
}

uint32_t ObstacleMemory::seenAt(const Voxel& cell) const {
  const auto found = cells_.find(cell);
  return found == cells_.end() ? 0 : found->second.seen_at;
}

void ObstacleMemory::trim(const Vec3& here) {
  if (cells_.size() <= max_cells_) return;
  const auto away = [&](const Voxel& cell) {
    return (centreOf(cell, kCellSize * resolution_) - here).squaredNorm();
  };
  std::vector<double> distances;
  distances.reserve(cells_.size());
  for (const auto& cell : cells_) distances.push_back(away(cell.first));
  const auto cut = distances.begin() + static_cast<ptrdiff_t>(max_cells_ * 9 / 10);  // so that this is rare
  std::nth_element(distances.begin(), cut, distances.end());
  for (auto cell = cells_.begin(); cell != cells_.end();) {
    cell = away(cell->first) >= *cut ? cells_.erase(cell) : std::next(cell);
  }
}

bool ObstacleMemory::isNear(const Vec3& point, double radius) const {
  bool near = false;
  VoxelBox::around(point, radius, kCellSize * resolution_).forEach([&](const Voxel& cell) {
    if (near) return;
    forEachBit(bits(cell), [&](int bit) {
      near |= (centreOf(voxelIn(cell, bit), resolution_) - point).squaredNorm() < square(radius);
    });
  });
  return near;
}

bool ObstacleMemory::isNearPath(const Path& path, double radius) const {
  const double total = length(path);
  for (double along = 0; along <= total; along += std::max(radius, resolution_)) {
    if (isNear(pointAlong(path, along), radius)) return true;
  }
  return false;
}

std::vector<Vec3> ObstacleMemory::centres() const {
  std::vector<Vec3> points;
  forEachCell([&](const Voxel& cell, uint64_t bits) {
    forEachBit(bits & ~presumedBits(cell),
               [&](int bit) { points.push_back(centreOf(voxelIn(cell, bit), resolution_)); });
  });
  std::sort(points.begin(), points.end(), [](const Vec3& a, const Vec3& b) {
    return std::tie(a.z(), a.y(), a.x()) < std::tie(b.z(), b.y(), b.x());
  });
  return points;
}

}  // namespace raptor
