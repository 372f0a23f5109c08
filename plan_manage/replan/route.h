#pragma once

#include <deque>

#include "raptor/bspline_opt/spatial_costs.h"
#include "raptor/plan_env/map/world_map.h"
#include "raptor/plan_manage/replan/ramp.h"
#include "raptor/plan_manage/safety/envelope.h"

namespace raptor {

/// The stretch of the route that one replan covers.
struct Leg {
  Path path;  ///< from the vehicle to the target
  LocalTarget target;
  bool guided = false;  ///< whether `path` comes from the guide search, and so avoids what is known
};

/// The way to the goal on the large scale: the minimum-snap reference through the waypoints, or a guide
/// through the long-term memory while that is blocked. The reference always starts at the vehicle, so that a
/// detour is not followed by a return to a line that no longer matters.
class Route {
 public:
  Route(const Path& waypoints, const PlannerSettings& settings);

  /// Takes the waypoints that are left to other places.
  void move(const Pose& change);

  /// Ticks off the waypoints that have been passed, and drops a guide that is blocked or no longer needed.
  void advance(const State<3>& state, const WorldMap& map, const Envelope& envelope);

  /// Lengthens the way ahead where it is too steep for the sensor, which faces `yaw`. Returns whether the
  /// vehicle has just come to a sharp turn.
  bool easeSlope(const State<3>& state, double yaw, const WorldMap& map, const Verifier& verifier,
                 const Envelope& envelope);

  /// Moves the next waypoint clear of obstacles. False if a close look shows that it cannot be.
  bool clearWaypoint(const Vec3& here, const WorldMap& map, const Envelope& envelope);

  void askForGuide() { wants_guide_ = wants_guide_ || guide_.empty(); }
  void withdrawRequest() { wants_guide_ = false; }
  /// Drops the guide and the ramp, to begin afresh.
  void dropGuide() {
    guide_.clear();
    ramp_.drop();
  }
  bool wantsGuide() const { return wants_guide_ && ramp_.points().empty(); }
  /// False if everything seen leaves no way to the next waypoint.
  bool searchGuide(const State<3>& state, const WorldMap& map, const Envelope& envelope);

  /// Has both searches keep away from a place that looks passable to them, but has proved not to be.
  void shun(const Vec3& place, double resolution);
  const std::vector<Voxel>& shunned() const { return shunned_; }

  Leg leg(const Vec3& here, const Envelope& envelope) const;

  const Vec3& next() const { return aim_; }
  bool nextIsLast() const { return waypoints_.size() == 1; }
  bool nextWasMoved() const { return (aim_ - waypoints_.front()).norm() > 0.05; }
  int passed() const { return passed_; }
  const Path& guide() const { return guide_; }

 private:
  /// The way to the next waypoint, and the velocity to pass it at.
  std::pair<Path, Vec3> reference(const Vec3& here, const Limits& limits) const;

  double corneringSpeed(const Vec3& from, const Vec3& corner, const Vec3& to, const Limits& limits) const;

  PlannerSettings settings_;
  std::deque<Vec3> waypoints_;
  Vec3 aim_;  ///< the next waypoint, after any move
  int passed_ = 0;
  Path guide_;
  Ramp ramp_;
  std::vector<Voxel> shunned_;
  bool wants_guide_ = false;
};

}  // namespace raptor
