#pragma once

#include <cstdint>
#include <vector>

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
    Voxel voxel;
    Columns solid = kAll;  ///< all of them, if the entry is only waiting to be dropped
    int8_t log_odds = 0;   ///< of the voxel at that look. A later hit may lie in any column
    float flown = 0;       ///< m since then
  };

  Columns solidColumns(const Voxel& voxel, int8_t log_odds) const {
    const int32_t index = slots_[slotOf(voxel)];
    return index == kEmpty || log_odds > entries_[index].log_odds ? kAll : entries_[index].solid;
  }
  void set(const Voxel& voxel, Columns solid, int8_t log_odds);
  void clear() { *this = {}; }

  /// Follows the log-odds down, so that the next hit is told from the last ones.
  template <class LogOddsAt>
  void review(const LogOddsAt& logOddsAt) {
    for (Entry& entry : entries_) entry.log_odds = std::min(entry.log_odds, logOddsAt(entry.voxel));
  }

  /// Forgets what the drift of the estimate may have moved by more than a column, unless it `isKept`.
  template <class IsKept>
  void age(double flown, const IsKept& isKept) {
    constexpr float kLife = 1.5;  // m
    for (Entry& entry : entries_) {
      entry.flown += static_cast<float>(flown);
      if (entry.flown > kLife && entry.solid != kAll && !isKept(entry.voxel)) entry.solid = kAll;
    }
    rehash();
  }

  const std::vector<Entry>& entries() const { return entries_; }

 private:
  static constexpr int32_t kEmpty = -1;

  /// The one that names the voxel's entry, or the empty one that would.
  size_t slotOf(const Voxel& voxel) const {
    const size_t mask = slots_.size() - 1;
    size_t slot = VoxelHash()(voxel) * 0x9E3779B97F4A7C15 >> 32 & mask;
    while (slots_[slot] != kEmpty && entries_[slots_[slot]].voxel != voxel) slot = (slot + 1) & mask;
    return slot;
  }
  void rehash();

  // A flat hash table. Each frame walks all of the entries, which took several times as long in a
  // std::unordered_map.
  std::vector<Entry> entries_;
  std::vector<int32_t> slots_{kEmpty};  ///< a power of two of them, at most half in use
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
