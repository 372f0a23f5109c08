#pragma once

#include "raptor/plan_env/company.h"
#include "raptor/plan_env/mover_evidence.h"
#include "raptor/plan_env/occupancy_grid.h"

namespace raptor {

/// Follows every figure that is small enough to be a mover, and keeps those that are out of the map while
/// they move.
class MoverTracker {
 public:
  explicit MoverTracker(const Settings& settings)
      : settings_(settings.movers), range_(std::min(settings.sensor.max_range, 12.0)) {}

  bool isEnabled() const { return settings_.enabled; }
  void setWander(double level) { evidence_.setWander(level); }

  /// Call it before the frame's hits enter the grid. It wipes the trails of those that it finds.
  void observe(const Glimpse& glimpse, OccupancyGrid& grid);

  /// Whether a reading of the last frame belongs to something on the move, and so is no hit.
  bool covers(const Vec3& point) const;
  bool coversAny() const { return !covered_.empty(); }

  std::vector<Mover> movers() const;
  /// In company: figures of a person's size that are not yet sure to be movers. They are worth a berth and a
  /// look, but the verifier does not heed them.
  std::vector<Mover> suspects() const;
  const Company& company() const { return company_; }

 private:
  bool isOfNote(const Vec3& reading, const OccupancyGrid& grid) const;
  std::vector<Patch> followVehicles(const std::vector<Patch>& patches, const Glimpse& glimpse,
                                    const OccupancyGrid& grid);
  std::vector<MoverTrack*> piecesOf(const Figure& vehicle, const OccupancyGrid& grid);
  std::vector<Patch> followMovers(const std::vector<Patch>& patches, const Glimpse& glimpse,
                                  const OccupancyGrid& grid);
  void followFigure(const Figure& figure, const Glimpse& glimpse);
  void countCompany(double elapsed);
  void cover(const Glimpse& glimpse, OccupancyGrid& grid);
  bool isInSight(const MoverTrack& track) const {
    return stamp_ - track.mover().stamp <= kMoverTuning.in_sight;
  }
  bool isLost(const MoverTrack& track) const;

  MoverSettings settings_;
  double range_;
  PatchFinder finder_;
  MoverEvidence evidence_;
  std::vector<MoverTrack> tracks_;
  Company company_;
  double stamp_ = 0;            ///< of the last frame
  std::vector<Mover> covered_;  ///< widened by the errors of their readings
};

}  // namespace raptor
