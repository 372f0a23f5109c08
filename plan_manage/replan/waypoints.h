#pragma once

#include <deque>

#include "raptor/plan_env/map/world_map.h"
#include "raptor/plan_manage/safety/envelope.h"

namespace raptor {

/// The waypoints of a goal that are still to be passed. The last is the goal itself.
class Waypoints {
 public:
  Waypoints(const Path& places, const PlannerSettings& settings);

  /// Takes them to other places.
  void move(const Pose& change);

  /// Ticks off those that have been passed, and says whether there were any.
  bool advance(const Vec3& here, const ObstacleMemory& memory);

  /// Moves the next one clear of obstacles. False if a close look shows that it cannot be.
  bool clearNext(const Vec3& here, const WorldMap& map, const Envelope& envelope);

  /// `route`, which leads to the next one, rounded into it along the minimum-snap curve through those after
  /// it; and the velocity to pass it at.
  std::pair<Path, Vec3> reference(const Path& route, const Limits& limits) const;

  /// After any move.
  const Vec3& next() const { return next_; }
  /// Before any.
  const Vec3& wanted() const { return places_.front(); }
  bool nextIsLast() const { return places_.size() == 1; }
  bool nextWasMoved() const { return (next_ - places_.front()).norm() > 0.05; }
  int passed() const { return passed_; }

 private:
  PlannerSettings settings_;
  std::deque<Vec3> places_;
  Vec3 next_;
  int passed_ = 0;
};

}  // namespace raptor
