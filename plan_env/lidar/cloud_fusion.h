#pragma once

#include "raptor/common/field_of_view.h"
#include "raptor/common/rig_settings.h"
#include "raptor/plan_env/lidar/dropout.h"
#include "raptor/plan_env/lidar/range_cutoff.h"
#include "raptor/plan_env/map/input_fault.h"
#include "raptor/plan_env/tracking/mover_tracker.h"
#include "raptor/plan_env/tracking/scan_consistency.h"

namespace raptor {

/// Fuses a lidar's sweeps: a hit where each ray ends, and a miss in the voxels that it crosses, at most one
/// of either a sweep. Far out, the rays leave voxels between them; those are guessed to be free, as are the
/// directions from which nothing came back in several sweeps.
class CloudFusion {
 public:
  explicit CloudFusion(const Settings& settings)
      : sensor_(sensorSettings(settings, kLidar)),
        lidar_(settings.lidar),
        body_radius_(settings.vehicle.body_radius) {}

  /// `bodies` are as posesDuring() gives them. Returns the voxels that became occupied.
  std::vector<Voxel> fuse(const CloudFrame& frame, const std::vector<Pose>& bodies, MoverTracker& movers,
                          OccupancyGrid& grid);

  /// As DropoutDetector::expect().
  void expect(const Vec3& eye, std::vector<Vec3> surfaces) { dropout_.expect(eye, std::move(surfaces)); }
  void setEmptyRange(double range) { sensor_.empty_range = range; }
  FieldOfView viewOf(const CloudFrame& frame) const;

  /// What the last sweep showed, and why it was not fused, if it was not.
  FrameQuality quality() const { return quality_; }
  std::optional<InputFault> fault() const;
  bool disagreesWithOdometry() const { return consistency_.disagrees(); }

 private:
  std::vector<Voxel> enterHits(const Sweep& sweep, const MoverTracker& movers, OccupancyGrid& grid);
  void enterMisses(const Sweep& sweep, OccupancyGrid& grid);

  SensorSettings sensor_;
  LidarSettings lidar_;
  double body_radius_;
  DropoutDetector dropout_;
  RangeCutoff cutoff_;
  ScanConsistency consistency_;
  FrameQuality quality_ = FrameQuality::kGood;
  std::vector<RangeImage> earlier_;  ///< the last sweeps
  std::vector<bool> updated_;        ///< in this sweep, for each voxel of the grid
};

}  // namespace raptor
