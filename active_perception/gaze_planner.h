#pragma once

#include <deque>

#include "raptor/plan_env/map/rig.h"
#include "raptor/plan_env/tracking/mover.h"
#include "raptor/trajectory/curve.h"

namespace raptor {

/// Somebody, known or only possible, who is worth a look.
struct GazeTarget {
  Vec3 place;  ///< now
  Vec3 velocity;
  double worth;  ///< against an information gain of at most 1
  double until;  ///< s from now, after which a look comes too late
};

/// Decides where a narrow sensor should look among movers: at those that may come near the course, and to
/// where one could be walking to meet it without having been seen.
class GazePlanner {
 public:
  /// Call it at each replan, with the vehicle's `yaw` at the start of `course`. `nearby_mover_count` is as in
  /// MoverTracker.
  std::vector<GazeTarget> watch(const Curve<3>& course, double time, double yaw, const Rig& rig,
                                const std::vector<Mover>& movers, double nearby_mover_count);

 private:
  struct Glance {
    double time;
    Vec3 place;
    double yaw;
  };

  double chanceUnseen(const GazeTarget& walker, double time, const Rig& rig) const;

  std::deque<Glance> glances_;  ///< oldest first
};

}  // namespace raptor
