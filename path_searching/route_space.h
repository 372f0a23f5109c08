#pragma once

#include "raptor/common/airspace.h"
#include "raptor/path_searching/costmap.h"
#include "raptor/path_searching/visible_slopes.h"

namespace raptor {

/// All that is tuned about the global search. A rate is in metres of cost for each metre flown.
struct RouteTuning {
  double greed = 1.3;  ///< the weight of the heuristic
  int headings = 16;
  double shortest_stride = 0.3;  ///< m, however fine the map is
  double winding_reach = 3.5;    ///< m from the start, within which a ramp may cross its own way
  int most_expansions = 150000;

  // What a stride costs besides its length and its obstacles.
  double climb_rate = 0.3;  ///< for each metre up or down
  double ramp_start = 0.6;  ///< m for leaving level flight
  double ramp_turns = 1.7;  ///< times the cost of a level turn, as a turn tilts the view
  double ramp_width = 6;    ///< m from the straight line, or half its length, beyond which a ramp costs more
  double wide_ramp_rate = 0.3;  ///< for each metre beyond that
  double free_stray = 2;        ///< m from the straight line, beyond which the next counts
  double stray_rate = 1;        ///< for each metre further aside, as a long wall is likely to go on
  double blind_rate = 30;       ///< where the rig could not have seen the way
  double shadow_rate = 1;       ///< in unknown space beside an obstacle, which is likely to be more of it
  double crest_room = 0.8;      ///< m over a top: from lower, its far edge looks like the foot of a bare wall
  double crest_rate = 1;        ///< with less

  // What counts as in view.
  double level_run = 2;        ///< m of level flight after which the view need not be checked
  double height_slack = 0.1;   ///< m by which a goal may be higher, or lower, than can be seen
  double small_rise = 0.5;     ///< m, which the local planner manages by itself, to a goal that was seen
  double braking_pitch = 0.1;  ///< the share of a stop's cost by which braking raises what can be seen
  double setting_off = 0.1;    ///< m by which setting off lowers it
};
inline constexpr RouteTuning kRouteTuning;

struct RouteQuery {
  Vec3 start = Vec3::Zero();
  Vec3 velocity = Vec3::Zero();  ///< as a share of the cruising speed
  double facing = 0;             ///< the bearing of the view
  Vec3 goal = Vec3::Zero();
  double goal_reach = 0;       ///< how near the route must come to a goal that is in an obstacle
  Vec3 origin = Vec3::Zero();  ///< of the straight line to the goal, from which detours are measured
  double max_detour = kInfinity;
  double stage = kInfinity;  ///< m nearer to the goal, at which the search ends and leaves the rest for later

  double radius = 0;  ///< of the body and its margin
  VisibleSlopes slopes;
  double braking_loss = 0;  ///< m of flight that a stop costs
  double yawing_loss = 0;   ///< and half a turn of the view
  HeightBand heights;
  Fence fence{};
  ClearAir clear_air{};
  double ground = -kInfinity;  ///< the height below which it goes only where it has seen free space
};

/// Where a route may go, and what a straight piece of it costs, whichever way it is come by.
class RouteSpace {
 public:
  /// `memory` and `grid` must outlive it.
  RouteSpace(const ObstacleMemory& memory, const OccupancyGrid& grid, Costmap::Rules rules, RouteQuery query);

  const RouteQuery& query() const { return query_; }

  /// The cost from `place` to the goal through empty air.
  double costToGo(const Vec3& place) const;

  struct Stride {
    double cost;    ///< infinite if it is closed or out of bounds
    bool is_clear;  ///< whether no obstacle hinders it
  };
  Stride price(const Vec3& from, const Vec3& to);
  /// What obstacles alone add to a straight way of any length; infinite if it leaves the fence, or leads
  /// under the ground to the goal.
  double costOfShot(const Vec3& from, const Vec3& to);
  bool isGoalInAnObstacle() { return costmap_.rateAt(query_.goal) > Costmap::kTightRate; }

  /// The more room there is, the longer: 1, 2 or 4 times the shortest.
  double strideAt(const Vec3& place);
  double shortestStride() const { return shortest_stride_; }
  /// A gap may be narrower than a stride, so one that ends beside it moves over.
  Vec3 slideClear(const Vec3& place, const Vec3& forward);

  /// Whether the sensors have shown the body's room, or the user vouches for it: at a place, or all along a
  /// line.
  bool isSeen(const Vec3& place) const {
    return isKnownAround(place, query_.radius, grid_) || query_.clear_air.depthAt(place) > query_.radius;
  }
  bool isSeen(const Vec3& from, const Vec3& to) const;

  /// Takes the longest shortcuts that cost no more, and that leave its ramps in view.
  Path shorten(const Path& path);

 private:
  double strayOf(const Vec3& place) const;
  bool isInBounds(const Vec3& from, const Vec3& to) const;
  bool staysInFence(const Vec3& from, const Vec3& to) const;
  bool isOnCrest(double height) const;
  bool keepsRamp(const Path& path, size_t from, size_t to) const;

  const OccupancyGrid& grid_;
  Costmap costmap_;
  RouteQuery query_;
  double shortest_stride_;
};

}  // namespace raptor
