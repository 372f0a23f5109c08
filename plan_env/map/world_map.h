#pragma once

#include "raptor/common/airspace.h"
#include "raptor/plan_env/depth/depth_fusion.h"
#include "raptor/plan_env/lidar/cloud_fusion.h"
#include "raptor/plan_env/map/ageing.h"
#include "raptor/plan_env/map/site_map.h"

namespace raptor {

/// All that is known of the world: the sliding grid, and the memory of obstacles behind it, kept in step.
class WorldMap {
 public:
  /// Throws InputError if a mask cannot be read.
  explicit WorldMap(const Settings& settings);

  /// `body` is the vehicle's pose at the frame's stamp. Returns whether the frame was used, as that of a
  /// blind sensor is not. Throws InputError for a malformed image.
  bool fuse(const DepthFrame& frame, const Pose& body);
  bool fuse(const CloudFrame& frame, const Pose& body) { return fuse(frame, std::vector{body}); }
  /// `bodies` are as posesDuring() gives them.
  bool fuse(const CloudFrame& frame, const std::vector<Pose>& bodies);

  /// The further a guess reaches, the likelier it is wrong, so it goes only as far as these limits need.
  void suitLimits(const LimitSettings& limits);

  FieldOfView viewOf(const DepthFrame& frame) const { return cameras_.at(frame.sensor).viewOf(frame); }
  FieldOfView viewOf(const CloudFrame& frame) const { return lidar_.viewOf(frame); }

  /// Still things seem to move while the estimate wanders, so a mover must then show more.
  void setWander(double level) { movers_.setWander(level); }

  /// What a sensor's last frame showed, and why it was not fused, if it was not.
  FrameQuality quality(int sensor) const;
  std::optional<InputFault> faultOf(int sensor) const;
  /// As ScanConsistency::disagrees().
  bool disagreesWithOdometry(int sensor) const;
  /// How often the guesses have been withdrawn, as a sensor turned out to have been blind.
  int withdrawals() const { return withdrawals_; }
  /// The stamp of the last image that showed thin things.
  double thinThingsStamp() const;
  const VehicleMask& mask(int camera) const { return cameras_.at(camera).mask(); }

  /// Adds obstacles that are known beforehand. They tell nothing of free space, and yield to the sensor.
  /// With a site, these points, those of obstacles() and that of accountsFor() are in its frame.
  void addObstacles(const std::vector<Vec3>& points);

  /// Says where the site lies. The prior map moves with it, and so does what has not been seen for a while.
  void placeSite(const Pose& to_steady);

  /// Forgets all but the prior map, or all but the site's map.
  void restart(const Settings& settings);

  /// What is worth saving: the long-term memory, and what it has had no room for of the prior map.
  std::vector<Vec3> obstacles() const;
  /// Whether `point` is one of those, or has been seen to have gone.
  bool accountsFor(const Vec3& point) const;

  /// Slides the grid with the vehicle. Remembered obstacles come back into it.
  void follow(const Vec3& position);

  /// Counts as free the unknown voxels that `trusted(centre)` picks, within `radius` of `centre`.
  template <class Predicate>
  void trust(const Vec3& centre, double radius, const Predicate& trusted) {
    VoxelBox::around(centre, radius, grid_.resolution())
        .intersection(grid_.window())
        .forEach([&](const Voxel& voxel) {
          LogOdds& value = *grid_.data(voxel);
          if (value == odds::kUnknown && trusted(centreOf(voxel, grid_.resolution()))) value = odds::kTrusted;
        });
  }

  /// Does the same for the clear `air` round the `vehicle`; and takes that back, for all of it.
  void trust(const ClearAir& air, const Vec3& vehicle);
  void distrust(const ClearAir& air);

  /// The unknown voxels straight above and below the upright surfaces within `range` of `place`. A camera
  /// sees only a band of a near wall, and the wall probably goes on.
  ObstacleMemory likelyObstacles(const Vec3& place, double range) const;
  /// Whether the prior map has something within about `radius` of `place` that no sensor has borne out.
  bool hasUnseenPriorNear(const Vec3& place, double radius) const;
  /// The height of the lowest thing that is remembered within the grid; infinite if there is none.
  double lowestSurface() const;
  /// How many frames have come, which is the clock of ObstacleMemory::seenAt().
  uint32_t frameCount() const { return frames_; }

  std::vector<Mover> movers() const { return movers_.movers(); }
  std::vector<Mover> suspects() const { return movers_.suspects(); }
  const NearbyMovers& nearbyMovers() const { return movers_.nearbyMovers(); }
  const OccupancyGrid& grid() const { return grid_; }
  const ObstacleMemory& memory() const { return memory_; }
  const std::optional<SiteMap>& site() const { return site_; }

 private:
  double emptyRangeFor(const FieldOfView& view) const;
  void updateMemory(const std::vector<Voxel>& obstacles);
  void forgetWhatHasCleared();
  void placeSiteMap();
  /// Brings the memory into the grid, but for the part `in_step` that has it already.
  void recall(const VoxelBox& in_step = {});

  OccupancyGrid grid_;
  Ageing ageing_;
  std::vector<DepthFusion> cameras_;
  CloudFusion lidar_;
  MoverTracker movers_;
  ObstacleMemory memory_;
  ObstacleMemory prior_;
  ObstacleMemory cleared_;             ///< what the memory held, until it was seen to be free
  std::optional<SiteMap> site_;        ///< which then stands in for those two
  Vec3 placed_around_ = Vec3::Zero();  ///< the near part of it
  std::array<double, kSensorCount> most_empty_ranges_{};
  double stopping_range_ = 0;
  std::vector<uint32_t> watched_;  ///< where in the grid the remembered voxels are
  uint32_t frames_ = 0;
  int withdrawals_ = 0;
};

/// Whether it is a true rotation, and near enough to be on the vehicle.
bool isUsableMount(const Pose& mount);

/// Throws InputError unless the frame's size, intrinsics and mount can be used.
void checkFrame(const DepthFrame& frame);
/// The same for its stamp, its mount and the times of its points.
void checkFrame(const CloudFrame& frame);

}  // namespace raptor
