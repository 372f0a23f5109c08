#pragma once

#include <array>
#include <unordered_map>

#include "raptor/common/path.h"
#include "raptor/plan_env/map/obstacle_memory.h"

namespace raptor {

/// What the long-term memory adds to the cost of a way, in metres for each metre flown. It is worked out one
/// block at a time, where it is asked for, so it costs the same however much is remembered.
///
/// An old obstacle may have gone, or have drifted, so it costs and does not forbid. One that was seen lately
/// is closed. Near the vehicle, the rim round it only costs, as the noise of far readings can narrow a gap.
class Costmap {
 public:
  struct Rules {
    double least_clearance;   ///< from the centres of voxels, with which a gap may be passable
    double ample_clearance;   ///< and with which it will be
    uint32_t old_until = 0;   ///< the last ObstacleMemory::seenAt() that counts as old
    ObstacleMemory suspects;  ///< further obstacles, old or not by their own stamps
    Box in_reach;             ///< where a gap that looks too narrow is still worth a closer look
  };

  /// `memory` must outlive it.
  Costmap(const ObstacleMemory& memory, Rules rules);

  /// Infinite where the place is closed.
  double rateAt(const Vec3& point);
  double costAlong(const Vec3& from, const Vec3& to);
  /// Whether nothing is remembered in or near the block that holds `point`.
  bool isInEmptyBlock(const Vec3& point) { return blockOf(voxelOf(point, resolution())).empty(); }

  double resolution() const { return memory_.resolution(); }

  /// Rates beside an obstacle: with ample clearance, and with only the least.
  static constexpr double kNearRate = 0.25;
  static constexpr double kTightRate = 2;

 private:
  using Block = std::vector<uint8_t>;  ///< a rate for each voxel, in steps of kNearRate; empty if all are 0
  using Rates = std::array<uint8_t, 256>;  ///< by the squared distance, in voxels

  Rates ratesFor(double rim, double core) const;
  const Block& blockOf(const Voxel& voxel);
  Block build(const Voxel& block);
  void raise(Block& block, const std::vector<Voxel>& obstacles, const VoxelBox& padded, const Rates& rates);

  const ObstacleMemory& memory_;
  Rules rules_;
  int reach_;  ///< voxels, from which on an obstacle costs nothing
  Rates old_rates_;
  Rates near_rates_;
  Rates far_rates_;
  std::unordered_map<Voxel, Block, VoxelHash> blocks_;
  std::pair<Voxel, const Block*> last_{Voxel::Zero(), nullptr};
  std::vector<uint8_t> distances_;
  std::vector<uint8_t> scratch_;
};

}  // namespace raptor
