#pragma once

#include "raptor/common/path.h"
#include "raptor/plan_env/map/obstacle_memory.h"

namespace raptor {

/// Places that look passable on the map, but where the vehicle has stalled. Each reaches a metre up and down,
/// as a gap that is too narrow is so at any height nearby.
class Blacklist {
 public:
  /// Both searches keep away from the place, and from all within `aside` to either side, while there is
  /// another way.
  void avoid(const Vec3& place, const Vec3& aside, double resolution);
  /// No route leads through the place again.
  void close(const Vec3& place, double resolution);
  /// If the best route still passes within `radius` of an avoided place, the local planner must try that
  /// again. Then none is avoided any more.
  void yieldTo(const Path& route, double radius, double resolution);

  const std::vector<Voxel>& avoided() const { return avoided_; }
  /// Inserts the avoided places as old obstacles, and the closed ones as seen in the frame `fresh`.
  void addTo(ObstacleMemory& obstacles, uint32_t fresh) const;

 private:
  std::vector<Voxel> avoided_;
  std::vector<Voxel> closed_;
};

}  // namespace raptor
