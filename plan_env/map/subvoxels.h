#pragma once

#include <cstdint>
#include <functional>
#include <unordered_map>

#include "raptor/plan_env/map/voxels.h"

namespace raptor {

/// Which parts of a voxel that is not free were seen through all the same. It is kept only for those at the
/// edge of free space, close to the vehicle. Each is split into 4 x 4 upright columns.
class Subvoxels {
 public:
  static constexpr int kSide = 4;
  /// Bit `kSide * y + x` stands for a column that may be solid.
  using Columns = uint16_t;
  static constexpr Columns kAll = 0xFFFF;

  struct Entry {
    Columns solid = kAll;
    int8_t log_odds = 0;  ///< of the voxel at that look. A later hit may lie in any column
    float flown = 0;      ///< m since then
  };

  Columns solidColumns(const Voxel& voxel, int8_t log_odds) const {
    const auto found = entries_.find(voxel);
    return found == entries_.end() || log_odds > found->second.log_odds ? kAll : found->second.solid;
  }
  void set(const Voxel& voxel, Columns solid, int8_t log_odds);
  void clear() { entries_.clear(); }

  /// Follows the log-odds down, so that the next hit is told from the last ones.
  template <class LogOddsAt>
  void review(const LogOddsAt& logOddsAt) {
    for (auto& [voxel, entry] : entries_) entry.log_odds = std::min(entry.log_odds, logOddsAt(voxel));
  }

  /// Forgets what the drift of the estimate may have moved by more than a column, unless it `isKept`.
  void age(double flown, const std::function<bool(const Voxel&)>& isKept);

  const std::unordered_map<Voxel, Entry, VoxelHash>& entries() const { return entries_; }

 private:
  std::unordered_map<Voxel, Entry, VoxelHash> entries_;
};

/// Calls `visit` with the rectangles that make up `columns`: first corner and end, counted in columns.
template <class Visit>
void forEachRectangle(Subvoxels::Columns columns, const Visit& visit) {
  constexpr int kSide = Subvoxels::kSide;
  const auto rowAt = [&](int y) { return columns >> kSide * y & ((1U << kSide) - 1); };
  for (int y = 0, end = 1; y < kSide; y = end++) {
    while (end < kSide && rowAt(end) == rowAt(y)) ++end;
    if (const unsigned row = rowAt(y); row != 0)
      visit(Eigen::Vector2i(__builtin_ctz(row), y), Eigen::Vector2i(32 - __builtin_clz(row), end));
  }
}

/// From `point` to the nearest of those `columns` of `voxel`; infinite if there is none.
double distanceToColumns(const Vec3& point, const Voxel& voxel, Subvoxels::Columns columns,
                         double resolution);

}  // namespace raptor
