#pragma once

#include "raptor/plan_env/depth/blindness.h"
#include "raptor/plan_env/depth/carving.h"
#include "raptor/plan_env/depth/speckle_filter.h"
#include "raptor/plan_env/tracking/mover_tracker.h"

namespace raptor {

/// Decides how much of a depth image to believe, and enters that in the grid.
class DepthFusion {
 public:
  explicit DepthFusion(const Settings& settings)
      : settings_(settings.sensor), body_radius_(settings.vehicle.body_radius) {}

  /// `body` is the vehicle's pose, and `surfaces` holds the places in the grid of the remembered voxels.
  /// Returns the voxels that became occupied, or are newly presumed to be.
  std::vector<Voxel> fuse(const DepthFrame& frame, const Pose& body, const std::vector<uint32_t>& surfaces,
                          MoverTracker& movers, OccupancyGrid& grid);

  void setEmptyRange(double range) { settings_.empty_range = range; }

  /// What the last image showed.
  FrameQuality quality() const { return quality_; }
  /// The stamp of the last one that showed thin things.
  double thinThingsStamp() const { return thin_things_stamp_; }

 private:
  SensorSettings settings_;
  double body_radius_;
  SpeckleFilter speckle_;
  BlindnessDetector blindness_;
  Ground ground_;
  Carver carver_;
  FrameQuality quality_ = FrameQuality::kGood;
  double thin_things_stamp_ = -kInfinity;
  size_t frames_ = 0;
};

}  // namespace raptor
