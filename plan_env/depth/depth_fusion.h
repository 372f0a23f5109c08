#pragma once

#include "raptor/common/field_of_view.h"
#include "raptor/common/rig_settings.h"
#include "raptor/plan_env/depth/blindness.h"
#include "raptor/plan_env/depth/carving.h"
#include "raptor/plan_env/depth/speckle_filter.h"
#include "raptor/plan_env/depth/vehicle_mask.h"
#include "raptor/plan_env/tracking/mover_tracker.h"
#include "raptor/plan_env/tracking/scan_consistency.h"

namespace raptor {

/// Decides how much of a depth image to believe, and enters that in the grid.
class DepthFusion {
 public:
  /// For one camera of the rig. Throws InputError if its mask cannot be read.
  DepthFusion(const Settings& settings, int camera)
      : settings_(sensorSettings(settings, camera)),
        body_radius_(settings.vehicle.body_radius),
        mask_(settings, camera) {}

  /// `body` is the vehicle's pose, and `surfaces` holds the places in the grid of the remembered voxels.
  /// Returns the voxels that became occupied, or are newly presumed to be, and a sample of those that
  /// were seen again.
  std::vector<Voxel> fuse(const DepthFrame& frame, const Pose& body, const std::vector<uint32_t>& surfaces,
                          MoverTracker& movers, OccupancyGrid& grid);

  void setEmptyRange(double range) { settings_.empty_range = range; }
  FieldOfView viewOf(const DepthFrame& frame) const;
  const VehicleMask& mask() const { return mask_; }

  /// What the last image showed.
  FrameQuality quality() const { return quality_; }
  bool disagreesWithOdometry() const { return consistency_.disagrees(); }
  /// The stamp of the last one that showed thin things.
  double thinThingsStamp() const { return thin_things_stamp_; }

 private:
  SensorSettings settings_;
  double body_radius_;
  VehicleMask mask_;
  ScanConsistency consistency_;
  SpeckleFilter speckle_;
  BlindnessDetector blindness_;
  Ground ground_;
  Carver carver_;
  FrameQuality quality_ = FrameQuality::kGood;
  double thin_things_stamp_ = -kInfinity;
  size_t frames_ = 0;
};

}  // namespace raptor
