#pragma once

#include <optional>

#include "raptor/common/path.h"

namespace raptor {

/// What the last replan considered, for RViz and for reports. Nothing is steered by it.
struct ReplanDisplay {
  std::vector<Path> roadmap;  ///< this and the next are from the last replan that searched
  std::vector<Path> guiding_paths;
  std::vector<Path> candidates;  ///< best first
  Path plan;                     ///< the chosen one, refined
  Path guide;                    ///< the route, as the global search found it
  std::optional<Vec3> frontier;  ///< where the plan leaves the space that was seen
  bool refined = false;
};

}  // namespace raptor
