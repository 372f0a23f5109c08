#pragma once

#include <vector>

#include "raptor/common/settings.h"
#include "raptor/plan_env/lidar/sweep.h"
#include "raptor/plan_env/map/occupancy_grid.h"

namespace raptor {

/// A lidar's sweep as an image, in bins about 1.5 degrees wide. Each bin holds the nearest return in it and
/// in its neighbours, so that it speaks for the space between the rays too.
class RangeImage {
 public:
  /// Estimators thin their clouds, and some lidars take several sweeps to cover their view.
  static constexpr size_t kEarlierSweeps = 2;

  RangeImage(const Sweep& sweep, const LidarSettings& lidar);

  /// To the nearest return in about the direction of `point`: infinite if there is none, and 0 outside the
  /// view.
  float rangeTowards(const Vec3& point) const;
  bool isInView(const Vec3& point) const { return binTowards(point) < rows_ * kBinsAround; }
  /// Whether a part of the view with no returns begins within a few degrees of it.
  bool isBesideAGap(const Vec3& point) const;
  const Vec3& eye() const { return sensor_.position; }

  /// Guesses that the unknown voxels short of the returns are free, from `nearest` to `farthest` metres.
  /// Where few rays came back, or none, kEarlierSweeps `earlier` ones must agree, and the guess ends at
  /// `empty_range`. There is none behind a mapped obstacle that is too near to give returns, nor in a
  /// direction that the sensor turned to or from during the sweep, as no ray may have gone there.
  void fillBetweenRays(const std::vector<RangeImage>& earlier, double nearest, double farthest,
                       double empty_range, OccupancyGrid& grid) const;

 private:
  static constexpr int kBinsAround = 240;
  static constexpr float kBinsPerQuadrant = kBinsAround / 4.F;

  int binTowards(const Vec3& point) const;
  /// For a ray in the sensor's axes. Those outside the view share a bin after the last.
  int binOf(float x, float y, float z) const;
  Vec3 directionOf(int bin) const;
  bool staysInView(const Vec3& direction) const;
  void spread();

  Pose sensor_;
  std::array<Mat3, 2> ends_;
  float lowest_;    ///< the sine of the least elevation
  float per_sine_;  ///< rows
  float widest_;    ///< the greatest azimuth, as binOf() measures it
  int rows_;
  std::vector<float> ranges_;
  std::vector<int> counts_;
};

}  // namespace raptor
