#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "raptor/common/path.h"
#include "raptor/plan_env/map/voxels.h"

namespace raptor {

/// Every voxel that was seen or presumed to be occupied, and not seen free since, in coarse cells of 4 x 4
/// x 4.
class ObstacleMemory {
 public:
  static constexpr int kCellSize = 4;

  static Voxel cellOf(const Voxel& voxel) { return {voxel.x() >> 2, voxel.y() >> 2, voxel.z() >> 2}; }
  static int bitOf(const Voxel& voxel) {
    return (voxel.x() & 3) | (voxel.y() & 3) << 2 | (voxel.z() & 3) << 4;
  }
  static Voxel voxelIn(const Voxel& cell, int bit) {
    return kCellSize * cell + Voxel(bit & 3, bit >> 2 & 3, bit >> 4);
  }

  /// A cell has one stamp, so it is enough to insert one in so many of the voxels that are seen again.
  static bool isSampled(size_t count) { return count % 17 == 0; }

  ObstacleMemory(double resolution, size_t max_cells) : resolution_(resolution), max_cells_(max_cells) {}

  /// Returns whether the voxel is new. `seen_at` is the number of the frame that shows it; 0 if none does.
  bool insert(const Voxel& voxel, bool presumed = false, uint32_t seen_at = 0);
  void erase(const Voxel& voxel);
  void insertCell(const Voxel& cell, uint64_t bits) { cells_[cell].all |= bits; }
  void eraseCell(const Voxel& cell) { cells_.erase(cell); }
  /// Inserts those of `other` that `except` does not hold.
  void merge(const ObstacleMemory& other, const ObstacleMemory& except);
  bool holds(const Voxel& voxel) const { return (bits(cellOf(voxel)) >> bitOf(voxel) & 1) != 0; }

  /// The occupied voxels of a cell, by bitOf().
  uint64_t bits(const Voxel& cell) const;

  /// Those of them that were only presumed.
  uint64_t presumedBits(const Voxel& cell) const;

  /// The last frame that showed any of them.
  uint32_t seenAt(const Voxel& cell) const;

  /// If the cap is exceeded, forgets the cells farthest from `here`.
  void trim(const Vec3& here);

  /// Calls `visit(cell, bits)` for each cell that holds anything, in no particular order.
  template <class Visit>
  void forEachCell(const Visit& visit) const {
    for (const auto& [cell, bits] : cells_) visit(cell, bits.all);
  }

  template <class Visit>
  static void forEachBit(uint64_t bits, const Visit& visit) {
    for (; bits != 0; bits &= bits - 1) visit(__builtin_ctzll(bits));
  }

  template <class Visit>
  void forEachVoxel(const Visit& visit) const {
    forEachCell([&](const Voxel& cell, uint64_t bits) {
      forEachBit(bits, [&](int bit) { visit(voxelIn(cell, bit)); });
    });
  }

  /// Whether a remembered voxel's centre is within `radius` of `point`.
  bool isNear(const Vec3& point, double radius) const;
  /// The same for places that far apart along a path.
  bool isNearPath(const Path& path, double radius) const;

  /// Of the voxels that were seen, sorted by z, then y, then x.
  std::vector<Vec3> centres() const;

  size_t cellCount() const { return cells_.size(); }
  double resolution() const { return resolution_; }

 private:
  struct Bits {
    uint64_t all = 0;
    uint64_t presumed = 0;
    uint32_t seen_at = 0;
  };

  double resolution_;
  size_t max_cells_;
  std::unordered_map<Voxel, Bits, VoxelHash> cells_;
};

}  // namespace raptor
