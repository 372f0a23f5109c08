#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "raptor/common/settings.h"
#include "raptor/plan_env/voxels.h"

namespace raptor {

/// The log-odds that a voxel is occupied, in twentieths.
using LogOdds = int8_t;

namespace odds {

constexpr LogOdds kUnknown = 0;
constexpr LogOdds kHit = 12;       ///< p = 0.65
constexpr LogOdds kMiss = 5;       ///< p = 0.44, so that three misses outweigh a hit
constexpr LogOdds kWeakMiss = 3;   ///< from pixels with no reading
constexpr LogOdds kOccupied = 28;  ///< p = 0.80: three hits
constexpr LogOdds kCeiling = 40;   ///< p = 0.88
constexpr LogOdds kFloor = -kMiss;

/// Seen through, and since any hit, often enough to outweigh it.
constexpr bool isFree(LogOdds value) { return value < kUnknown; }
/// Has a recent hit. The planner keeps away from these, without waiting for them to count as occupied.
constexpr bool isObstacle(LogOdds value) { return value > kUnknown; }
constexpr bool isOccupied(LogOdds value) { return value >= kOccupied; }

/// A hit first wipes out all evidence of free space, so that one is enough to close a voxel.
constexpr LogOdds afterHit(LogOdds value) {
  return static_cast<LogOdds>(std::min<int>(std::max(value, kUnknown) + kHit, kCeiling));
}

constexpr LogOdds afterMiss(LogOdds value, LogOdds strength) {
  return static_cast<LogOdds>(std::max<int>(value - strength, kFloor));
}

}  // namespace odds

/// A window of log-odds voxels that slides with the vehicle. All outside it is unknown.
class OccupancyGrid {
 public:
  /// Vector code may touch this many voxels past the end of any row.
  static constexpr int kOverrun = 16;

  explicit OccupancyGrid(const MapSettings& settings);

  /// Centres the window on `point` if that has strayed from its middle, and says whether it did. Moving the
  /// data about once a metre keeps every row contiguous, which a ring buffer would not.
  bool follow(const Vec3& point);

  double resolution() const { return resolution_; }
  const VoxelBox& window() const { return window_; }

  LogOdds at(const Voxel& voxel) const {
    return window_.contains(voxel) ? values_[window_.index(voxel)] : odds::kUnknown;
  }
  LogOdds at(const Vec3& point) const { return at(voxelOf(point, resolution_)); }

  /// A voxel inside the window, followed by the rest of its row.
  const LogOdds* data(const Voxel& voxel) const { return &values_[window_.index(voxel)]; }
  LogOdds* data(const Voxel& voxel) { return &values_[window_.index(voxel)]; }

  /// The centres of the voxels whose log-odds are at least `least`.
  std::vector<Vec3> centresFrom(LogOdds least) const;

 private:
  double resolution_;
  VoxelBox window_;
  std::vector<LogOdds> values_;
};

/// Whether the line between two points crosses an obstacle.
bool hasObstacle(const Vec3& from, const Vec3& to, const OccupancyGrid& grid);

}  // namespace raptor
