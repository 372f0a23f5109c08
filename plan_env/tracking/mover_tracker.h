#pragma once

#include "raptor/plan_env/map/occupancy_grid.h"
#include "raptor/plan_env/tracking/mover_evidence.h"
#include "raptor/plan_env/tracking/nearby_movers.h"

namespace raptor {

/// Follows every cluster that is small enough to be a mover, and keeps those that are out of the map while
/// they move.
class MoverTracker {
 public:
  explicit MoverTracker(const Settings& settings) : settings_(settings.movers) {}

  bool isEnabled() const { return settings_.enabled; }
  void setWander(double level) { evidence_.setWander(level); }

  /// Call it before the frame's hits enter the grid. It wipes the trails of those that it finds.
  void observe(const Scan& scan, OccupancyGrid& grid);

  /// Whether a reading of the last frame belongs to something on the move, and so is no hit.
  bool covers(const Vec3& point) const;
  bool coversAny() const { return !covered_.empty(); }

  std::vector<Mover> movers() const;
  /// Among movers: clusters of a person's size that are not yet sure to be movers. They are worth a berth and
  /// a look, but the verifier does not heed them.
  std::vector<Mover> suspects() const;
  const NearbyMovers& nearbyMovers() const { return nearby_; }

 private:
  bool isOfNote(const Vec3& reading, int sensor, const OccupancyGrid& grid) const;
  std::vector<Patch> followVehicles(const std::vector<Patch>& patches, const Scan& scan,
                                    const OccupancyGrid& grid);
  std::vector<MoverTrack*> piecesOf(const Cluster& vehicle, const OccupancyGrid& grid);
  std::vector<Patch> followMovers(const std::vector<Patch>& patches, const Scan& scan,
                                  const OccupancyGrid& grid);
  void followCluster(const Cluster& cluster, const Scan& scan);
  void countNearbyMovers(double elapsed);
  void cover(const Scan& scan, OccupancyGrid& grid);
  bool isInSight(const MoverTrack& track) const {
    return stamp_ - track.mover().stamp <= kMoverTuning.in_sight;
  }
  bool isLost(const MoverTrack& track) const;

  MoverSettings settings_;
  PatchFinder finder_;
  MoverEvidence evidence_;
  std::vector<MoverTrack> tracks_;
  NearbyMovers nearby_;
  double stamp_ = 0;            ///< of the newest frame
  std::vector<Mover> covered_;  ///< widened by the errors of their readings
};

}  // namespace raptor
