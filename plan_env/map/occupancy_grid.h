#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "raptor/common/settings.h"
#include "raptor/plan_env/map/subvoxels.h"

namespace raptor {

/// What is known of a voxel. Above 1, the log-odds that it is occupied, in twentieths. Below 0 it is free,
/// and the value says on what grounds: the lower, the better.
using LogOdds = int8_t;

namespace odds {
constexpr LogOdds kCeiling = 40;    ///< p = 0.88
constexpr LogOdds kConfirmed = 34;  ///< three hits, and one of them from near enough to be exact
constexpr LogOdds kOccupied = 28;   ///< p = 0.80: three hits
constexpr LogOdds kPresumed = 1;    ///< no hit, but in a blank part of a surface
constexpr LogOdds kUnknown = 0;
constexpr LogOdds kTrusted = -1;   ///< where the vehicle starts
constexpr LogOdds kGuessed = -11;  ///< from pixels with no reading; it counts up as it grows old
constexpr LogOdds kSeenThrough = -16;

constexpr LogOdds kHit = 12;  ///< p = 0.65
constexpr LogOdds kMiss = 5;  ///< p = 0.44
/// For what is not confirmed. Far noise and errors of calibration narrow every gap until they are cleared, so
/// two of either outweigh a hit.
constexpr LogOdds kQuickMiss = 9;
constexpr LogOdds kGuessedMiss = 7;
constexpr LogOdds kWeakMiss = 3;  ///< from a lidar's thin rays

/// On any of the three grounds.
constexpr bool isFree(LogOdds value) { return value < kUnknown; }
/// Free, but not by a reading.
constexpr bool isAssumedFree(LogOdds value) { return isFree(value) && value != kSeenThrough; }
/// Has a recent hit. The planner keeps away from these, without waiting for them to count as occupied.
constexpr bool isObstacle(LogOdds value) { return value > kUnknown; }
constexpr bool isOccupied(LogOdds value) { return value >= kOccupied; }
/// No guess erases these.
constexpr bool isConfirmed(LogOdds value) { return value >= kConfirmed; }

/// A hit first wipes out all evidence of free space, so that one is enough to close a voxel. One that is not
/// `exact` may lie a voxel or more off its surface, and confirms nothing.
constexpr LogOdds afterHit(LogOdds value, bool exact = true) {
  const int most = exact ? kCeiling : std::max<int>(value, kConfirmed - 1);
  return static_cast<LogOdds>(std::min((value > kPresumed ? value : kUnknown) + kHit, most));
}
/// Once its hits are outweighed, the voxel is free on the given `grounds`, unless it has better ones.
constexpr LogOdds afterMiss(LogOdds value, LogOdds strength, LogOdds grounds = kSeenThrough) {
  const auto less = static_cast<LogOdds>(value - strength);
  return less > kPresumed ? less : std::min(value, grounds);
}
}  // namespace odds

/// A window of log-odds voxels that slides with the vehicle. All outside it is unknown.
class OccupancyGrid {
 public:
  /// Vector code may touch this many voxels past the end of any row.
  static constexpr int kOverrun = 16;

  /// Whether fusion may skip the kOverrun voxels from `block` on. A fresh guess is looked at again once it
  /// has aged a step, and may then turn out to be seen through.
  static bool allFreshlyFree(const LogOdds* block) {
    LogOdds most = odds::kSeenThrough;
#pragma GCC unroll 1
    for (int i = 0; i < kOverrun; ++i) most = std::max(most, block[i]);
    return most <= odds::kGuessed;
  }

  explicit OccupancyGrid(const MapSettings& settings);

  /// Centres the window on `point` if that has strayed from its middle, and says whether it did. Moving the
  /// data about once a metre keeps every row contiguous, which a ring buffer would not.
  bool follow(const Vec3& point);

  /// Makes unknown all that was only guessed to be free.
  void withdrawGuesses();

  double resolution() const { return resolution_; }
  const VoxelBox& window() const { return window_; }

  LogOdds at(const Voxel& voxel) const {
    return window_.contains(voxel) ? values_[window_.index(voxel)] : odds::kUnknown;
  }
  LogOdds at(const Vec3& point) const { return at(voxelOf(point, resolution_)); }

  /// A voxel inside the window, followed by the rest of its row.
  const LogOdds* data(const Voxel& voxel) const { return &values_[window_.index(voxel)]; }
  LogOdds* data(const Voxel& voxel) { return &values_[window_.index(voxel)]; }

  /// The columns of a voxel that is not free which have not been seen through.
  Subvoxels::Columns solidColumns(const Voxel& voxel) const {
    return subvoxels_.solidColumns(voxel, at(voxel));
  }
  void reviewSubvoxels() {
    subvoxels_.review([this](const Voxel& voxel) { return at(voxel); });
  }
  const Subvoxels& subvoxels() const { return subvoxels_; }
  Subvoxels& subvoxels() { return subvoxels_; }

  /// The centres of the voxels whose values are from `least` to `most`.
  std::vector<Vec3> centresFrom(LogOdds least, LogOdds most = odds::kCeiling) const;

 private:
  double resolution_;
  VoxelBox window_;
  std::vector<LogOdds> values_;
  Subvoxels subvoxels_;
};

/// Whether no unknown voxel comes within `radius` of `place`.
bool isKnownAround(const Vec3& place, double radius, const OccupancyGrid& grid);

/// Whether the line between two points crosses an obstacle.
bool hasObstacle(const Vec3& from, const Vec3& to, const OccupancyGrid& grid);

}  // namespace raptor
