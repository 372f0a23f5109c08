#pragma once

#include <optional>

#include "raptor/common/fence.h"
#include "raptor/plan_env/map/occupancy_grid.h"

namespace raptor {

/// The cones above and below the sensors that they cannot see into, however the vehicle yaws.
struct BlindCones {
  struct Cone {
    double slope = 0;   ///< rise over run of the view's edge
    double spared = 0;  ///< m from the apex's height that are left out
    double core = 0;    ///< run over rise of a cone within it that another sensor sees
  };
  Vec3 apex = Vec3::Zero();
  Cone above;
  Cone below;
};

/// What to count as an obstacle though it has not been seen to be one.
struct Presumptions {
  /// Unknown space in these, which the vehicle can never clear by flying at it.
  std::optional<BlindCones> blind;
  /// Unknown space nearer than this to an obstacle, in metres. A sensor sees only the front of a thing, and a
  /// plan that cuts in just behind that front mostly has to be taken back.
  double thickness = 0;
  std::vector<Voxel> blacklist;
  Fence fence{};  ///< all outside it
};

/// A truncated, signed Euclidean distance field over a box: 0 on the faces of obstacle voxels, or of their
/// solid columns, and negative further in. Its values are kept at the voxels' corners, where the distance to
/// a cube is exact, so it measures what the verifier measures. Unknown space counts as free.
class Esdf {
 public:
  struct Sample {
    double distance;
    Vec3 gradient;
  };

  /// Recomputes the field over `region`.
  void update(const OccupancyGrid& grid, const Box& region, double truncation,
              const Presumptions& presumed = {});

  /// Trilinear. Outside the box, the field continues as it is on the nearest face.
  Sample sample(const Vec3& point) const;
  double distance(const Vec3& point) const { return sample(point).distance; }

  /// The value at the corner nearest to `point`: quicker, and right to half a voxel's diagonal.
  double coarseDistance(const Vec3& point) const {
    const Voxel voxel =
        cornerNear(point, resolution_).cwiseMax(box_.first).cwiseMin(box_.end() - Voxel::Ones());
    return field_[box_.index(voxel)];
  }

  /// The first point from `from` to `to` that is nearer than `clearance` to an obstacle, by coarse distances.
  /// All is free outside the box.
  std::optional<Vec3> firstBlocked(const Vec3& from, const Vec3& to, double clearance) const;
  bool isClear(const Vec3& from, const Vec3& to, double clearance) const {
    return !firstBlocked(from, to, clearance);
  }

  double resolution() const { return resolution_; }
  /// The corners that have values, each named by the voxel whose lowest corner it is.
  const VoxelBox& box() const { return box_; }

 private:
  void markObstacles(const OccupancyGrid& grid, const VoxelBox& mapped);
  void markBacks(const OccupancyGrid& grid, const VoxelBox& mapped, double thickness);
  void markCones(const OccupancyGrid& grid, const VoxelBox& mapped, const BlindCones& blind);
  void markOutside(const Fence& fence, const VoxelBox& voxels);
  void takeOutSubvoxels(const OccupancyGrid& grid, int reach);
  void markCorners();
  void measure(int reach);
  void addSubvoxels(int reach, int unit);

  double resolution_ = 1;
  VoxelBox box_;
  std::vector<float> field_;
  std::vector<uint8_t> outside_;  ///< first marks, 1 for an obstacle, then squared distances
  std::vector<std::pair<Voxel, Subvoxels::Columns>> partly_solid_;
  std::vector<uint8_t> inside_;
  std::vector<uint8_t> scratch_;
};

}  // namespace raptor
