#pragma once

#include <optional>

#include "raptor/path_searching/free_space.h"
#include "raptor/plan_env/map/obstacle_memory.h"

namespace raptor {

/// A box of the long-term memory, with obstacles inflated and unknown space counted free. A search steps
/// between coarse cells, but each cell knows which of its voxels are open, so a door is judged to a voxel.
class CoarseSpace {
 public:
  /// The `suspects` count as obstacles too.
  CoarseSpace(const ObstacleMemory& memory, const std::vector<Voxel>& suspects, const Box& region,
              double clearance, const HeightBand& heights);

  /// Closes all that is not `depth` inside the fence.
  void closeOutside(const Fence& fence, double depth);

  const VoxelBox& cells() const { return cells_; }
  Voxel cellOf(const Vec3& point) const { return ObstacleMemory::cellOf(voxelOf(point, resolution_)); }

  /// For a cell inside the box: whether all of it is open, and whether none is.
  bool isWideOpen(size_t index) const { return closed_[index] == 0; }
  bool isShut(size_t index) const { return closed_[index] == ~uint64_t{0}; }

  /// The open place nearest to the middle of a cell that is not shut.
  Vec3 anchor(const Voxel& cell) const;

  bool isOpen(const Vec3& point) const;
  bool sees(const Vec3& from, const Vec3& to) const;
  std::optional<Vec3> nearestOpen(const Vec3& point, double reach) const;

 private:
  void inflate(const ObstacleMemory& memory, const std::vector<Voxel>& suspects, double clearance);
  void closeOutside(const HeightBand& heights);

  double resolution_;
  VoxelBox cells_;
  std::vector<uint64_t> closed_;  ///< a bit a voxel, as in the memory
};

}  // namespace raptor
