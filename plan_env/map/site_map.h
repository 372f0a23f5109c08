#pragma once

#include <deque>

#include "raptor/plan_env/map/obstacle_memory.h"
#include "raptor/plan_env/map/occupancy_grid.h"

namespace raptor {

/// The prior map and all that has been seen, in the site's own frame. Each obstacle is entered where the
/// localiser put it at the time, so this map does not drift with the odometry. Points are in the site's
/// frame, and voxels in the steady one.
class SiteMap {
 public:
  explicit SiteMap(const MapSettings& settings);

  void addPrior(const std::vector<Vec3>& points);

  /// For a vehicle at `here`, whose map has had that many `frames`. Until the first call, insert() and
  /// erase() do nothing.
  void place(const Pose& to_steady, const Vec3& here, uint32_t frames);
  /// The last frame since which the site has moved so far that what it showed is out of place.
  uint32_t lastMisplacedFrame() const { return last_misplaced_frame_; }
  /// For when the steady frame begins anew.
  void unplace();
  bool isPlaced() const { return is_placed_; }

  void insert(const Voxel& voxel, uint32_t frame);
  void erase(const Voxel& voxel);

  /// Forgets what now lies well inside space that was seen to be free, and returns what is within `range` of
  /// `here` and not seen through. It leaves out what was seen after the frame `last_stale`, which the memory
  /// has more exactly.
  ObstacleMemory reconcile(const OccupancyGrid& grid, const Vec3& here, double range, uint32_t last_stale);

  std::vector<const ObstacleMemory*> parts() const { return {&prior_, &seen_}; }
  std::vector<Vec3> obstacles() const;
  /// Whether `point` is one of those, or has been seen to have gone.
  bool accountsFor(const Vec3& point) const;

 private:
  Voxel inSteadyFrame(const Voxel& own) const;
  void forget(const Voxel& own);

  double resolution_;
  ObstacleMemory prior_;
  ObstacleMemory seen_;
  ObstacleMemory cleared_;
  bool is_placed_ = false;
  Pose to_steady_;
  Pose to_site_;
  std::deque<std::pair<uint32_t, Pose>> earlier_;  ///< `to_steady_` as it was until a frame
  uint32_t last_misplaced_frame_ = 0;
};

}  // namespace raptor
