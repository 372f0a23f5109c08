#pragma once

#include "raptor/path_searching/outlook.h"
#include "raptor/trajectory/limits.h"

namespace raptor {

struct LatticeQuery {
  Vec3 velocity;  ///< at the strip's start
  Limits limits;
  double clearance;
  double beyond;  ///< m that the route runs straight on past the strip's end; the further, the freer that end
};

/// The way along an outlook's strip that is likely to be quickest, by dynamic programming over place and
/// heading. Unlike the roadmap, it pays for turns and for unknown space, and it need not end on the straight
/// line. Nothing if no way leads on without turning back.
std::optional<Path> findQuickestWay(const Outlook& outlook, const LatticeQuery& query);

}  // namespace raptor
