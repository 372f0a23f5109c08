#include "raptor/plan_env/map/subvoxels.h"

namespace raptor {

void Subvoxels::set(const Voxel& voxel, Columns solid, int8_t log_odds) {
  if (solid == kAll) {
    entries_.erase(voxel);
  } else {
    entries_[voxel] = {solid, log_odds, 0};
  }
}

void Subvoxels::age(double flown, const std::function<bool(const Voxel&)>& isKept) {
  constexpr float kLife = 1.5;  // m
  for (auto entry = entries_.begin(); entry != entries_.end();) {
    entry->second.flown += static_cast<float>(flown);
    entry = entry->second.flown <= kLife || isKept(entry->first) ? std::next(entry) : entries_.erase(entry);
  }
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
