#pragma once

#include <optional>

#include "raptor/plan_env/occupancy_grid.h"

namespace raptor {

/// The cones above and below a sensor that it cannot see into, however the vehicle yaws.
struct BlindCones {
  Vec3 apex = Vec3::Zero();
  double slope = 0;   ///< rise over run of the view's edges
  double spared = 0;  ///< m above and below the apex that are left out of the cones

  /// The cones' radius at height `z`; negative where there is none.
  double radiusAt(double z) const {
    const double rise = z - apex.z();
    return std::abs(rise) < spared ? -1 : std::abs(rise) / slope;
  }
};

/// A truncated, signed Euclidean distance field over a box. It is 0 at the centres of an obstacle's outer
/// voxels and negative further in. Unknown space counts as free.
class Esdf {
 public:
  struct Sample {
    double distance;
    Vec3 gradient;
  };

  /// Recomputes the field over `region`. Unknown space inside `blind` counts as an obstacle, because the
  /// vehicle can never clear it by flying at it. So do the `shunned` voxels.
  void update(const OccupancyGrid& grid, const Box& region, double truncation,
              const std::optional<BlindCones>& blind = std::nullopt, const std::vector<Voxel>& shunned = {});

  /// Trilinear. Outside the box, the field continues as it is on the nearest face.
  Sample sample(const Vec3& point) const;
  double distance(const Vec3& point) const { return sample(point).distance; }

  /// The value of the voxel that holds `point`: quicker, and right to half a voxel's diagonal.
  double coarseDistance(const Vec3& point) const {
    const Voxel voxel = voxelOf(point, resolution_).cwiseMax(box_.first).cwiseMin(box_.end() - Voxel::Ones());
    return field_[box_.index(voxel)];
  }

  /// The first point from `from` to `to` that is nearer than `clearance` to an obstacle, by coarse distances.
  std::optional<Vec3> firstBlocked(const Vec3& from, const Vec3& to, double clearance) const;
  bool isClear(const Vec3& from, const Vec3& to, double clearance) const {
    return !firstBlocked(from, to, clearance);
  }

  double resolution() const { return resolution_; }
  const VoxelBox& box() const { return box_; }

 private:
  void markObstacles(const OccupancyGrid& grid, const std::optional<BlindCones>& blind);

  double resolution_ = 1;
  VoxelBox box_;
  std::vector<float> field_;
  std::vector<uint8_t> outside_;
  std::vector<uint8_t> inside_;
  std::vector<uint8_t> scratch_;
};

}  // namespace raptor
