#pragma once

#include "raptor/path_searching/roadmap.h"

namespace raptor {

/// Algorithm 2: a shorter path on the same side of each obstacle.
Path shorten(const FreeSpace& space, const Path& path);

/// Keeps the shortest path of each UVD class, up to K_max of them, within r_max of the shortest of all.
/// UVD is not transitive, so the order matters: shortest first.
std::vector<Path> prune(const FreeSpace& space, std::vector<Path> paths, const RoadmapSettings& settings);

struct TopologicalPaths {
  std::vector<Path> paths;  ///< distinct and short; none if the roadmap did not join its ends
  std::vector<Path> roadmap;
};

/// Section V of the paper. `start` and `goal` are in `space`.
TopologicalPaths findTopologicalPaths(const FreeSpace& space, const Vec3& start, const Vec3& goal,
                                      const RoadmapSettings& settings, Random& random);

}  // namespace raptor
