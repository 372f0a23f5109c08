#include "raptor/plan_env/map/subvoxels.h"

namespace raptor {

void Subvoxels::set(const Voxel& voxel, Columns solid, int8_t log_odds) {
  int32_t& index = slots_[slotOf(voxel)];
  if (index != kEmpty) {
    entries_[index] = {voxel, solid, log_odds, 0};
  } else if (solid != kAll) {
    index = static_cast<int32_t>(entries_.size());
    entries_.push_back({voxel, solid, log_odds, 0});
    if (2 * entries_.size() > slots_.size()) rehash();
  }
}

/// Drops the entries that say nothing.
void Subvoxels::rehash() {
  const auto is_whole = [](const Entry& entry) { return entry.solid == kAll; };
  entries_.erase(std::remove_if(entries_.begin(), entries_.end(), is_whole), entries_.end());
  size_t size = 1;
  while (size < 3 * entries_.size()) size *= 2;
  slots_.assign(size, kEmpty);
  for (size_t i = 0; i < entries_.size(); ++i) slots_[slotOf(entries_[i].voxel)] = static_cast<int32_t>(i);
}

double distanceToColumns(const Vec3& point, const Voxel& voxel, Subvoxels::Columns columns,
                         double resolution) {
  const Vec3 within = Subvoxels::kSide * (point / resolution - voxel.cast<double>());
  double least = kInfinity;
  forEachRectangle(columns, [&](const Eigen::Vector2i& first, const Eigen::Vector2i& end) {
    const Box solid(Vec3(first.x(), first.y(), 0), Vec3(end.x(), end.y(), Subvoxels::kSide));
    least = std::min(least, solid.squaredExteriorDistance(within));
  });
  return std::sqrt(least) * resolution / Subvoxels::kSide;
}

}  // namespace raptor
