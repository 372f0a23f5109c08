#pragma once

#include <optional>

#include "raptor/path_searching/free_space.h"
#include "raptor/plan_env/map/obstacle_memory.h"

namespace raptor {

/// The steepest rise, and fall, over run at which the sensors see where the vehicle is going. May be
/// infinite.
struct Slopes {
  double up;
  double down;

  double of(double rise) const { return rise > 0 ? up : down; }
};

struct GuideQuery {
  Vec3 start;
  Vec3 goal;
  Vec3 direction;  ///< of travel now, or zero; turning back costs a little, so that the guide does not dither
  double clearance;  ///< from the centres of remembered voxels
  Slopes slopes;
  double goal_reach;  ///< how near a goal inside an obstacle the guide must end
  HeightBand heights;
  std::vector<Voxel> suspects;  ///< to be avoided like what is remembered
  Fence fence{};
};

/// A way through everything seen so far, by A* with unknown space counted free; nothing if there is none.
std::optional<Path> findGuide(const ObstacleMemory& memory, const GuideQuery& query);

/// Whether the path comes within `clearance` of a remembered voxel.
bool isBlocked(const ObstacleMemory& memory, const Path& path, double clearance);

}  // namespace raptor
