#pragma once

#include "raptor/plan_env/map/world_map.h"
#include "raptor/plan_manage/safety/verifier.h"

namespace raptor {

/// The straight way, but with a tall climb done first: a high goal often lies over the edge of something.
Path climbEarly(const Vec3& here, const Vec3& summit, const Envelope& envelope);

/// Where the way ahead is steeper than the sensors can see, the route is made
/// longer by one turning point at a time, and climbs all the way.
class Ramp {
 public:
  /// Sets, keeps, moves or drops the turning point on the way to `summit`, which may lie below. `yaw` is the
  /// one that the sensor faces.
  void update(const State<3>& state, double yaw, const Vec3& summit, const WorldMap& map,
              const Verifier& verifier, const Envelope& envelope);

  /// What is left to fly before the turn; empty while the summit can be flown at.
  const Path& points() const { return points_; }
  const Vec3& summit() const { return summit_; }
  /// Whether the vehicle comes to rest at the turn, and faces the way on before it goes.
  bool stops() const { return stops_ && !points_.empty(); }
  void drop() { points_.clear(); }

 private:
  bool keepsClear(const Vec3& here, const WorldMap& map, const Envelope& envelope);

  Path points_;
  Vec3 summit_ = Vec3::Zero();
  bool stops_ = false;
};

}  // namespace raptor
