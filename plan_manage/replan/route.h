#pragma once

#include <memory>

#include "raptor/path_searching/route_search.h"
#include "raptor/plan_manage/replan/blacklist.h"
#include "raptor/plan_manage/replan/leg.h"
#include "raptor/plan_manage/replan/route_follower.h"
#include "raptor/plan_manage/replan/waypoints.h"

namespace raptor {

/// The way to one waypoint, as the global search last found it, and when to search again. It always starts at
/// the vehicle, so that a swerve is not followed by a return to a line that no longer matters.
class Route {
 public:
  struct Inputs {
    double time;
    State<3> state;
    double facing;  ///< the bearing of the view
    const Waypoints& waypoints;
    const WorldMap& map;
    const Envelope& envelope;
  };

  /// A straight line, until the first search. What the map holds by now counts as old until it is seen again.
  Route(const Inputs& now, const PlannerSettings& settings);

  /// For when the waypoints have been taken to other places.
  void move(const Pose& change);

  /// Drops the part that has been flown. Call it first in each frame.
  void advance(const Inputs& now);

  /// Whether a search is under way, or the route may no longer be the best.
  bool needsSearch(const Inputs& now) const;
  enum class Search { kUnderWay, kDone, kTooLong, kNoRoute };
  /// Does one frame's share of a search. A long way round someone who is `standing` on the route is not
  /// taken.
  Search search(const Inputs& now, const std::optional<Mover>& standing);
  bool isSearching() const { return search_ != nullptr; }
  /// Has the next frame search afresh.
  void invalidate();

  /// As Blacklist::avoid(), unless the place is at the waypoint.
  void avoid(const Vec3& place, const Vec3& aside, double resolution);
  /// If the route squeezes through a gap close ahead that does not have the `fit`, closes that gap.
  bool closeGapAhead(ClearanceModel::Fit fit, const Inputs& now);
  const Blacklist& blacklist() const { return blacklist_; }

  /// From the vehicle to the waypoint.
  const Path& path() const { return path_; }
  Leg leg(const Inputs& now) const;

 private:
  void follow(const Inputs& now, bool has_paused);
  bool isStale(const Inputs& now) const;
  bool lagsOnRamp(const Inputs& now) const;
  RouteQuery queryFor(const Inputs& now) const;
  Costmap::Rules rulesFor(const Inputs& now, const std::optional<Mover>& standing) const;

  PlannerSettings settings_;
  Vec3 origin_;
  uint32_t first_frame_;        ///< of the map, when the route began
  double nearest_ = kInfinity;  ///< m that the vehicle has been from the waypoint
  RouteFollower follower_;
  Path path_;
  double searched_length_ = kInfinity;  ///< of the route, as far as its stage went
  double moved_at_ = -kInfinity;        ///< when the vehicle was last not at rest
  Blacklist blacklist_;

  std::unique_ptr<RouteSearch> search_;
  struct LastSearch {
    double time = -kInfinity;
    double progress = 0;  ///< along the route, by then
    double rest = 0;      ///< s by which a long one puts off the next
  } last_;
};

}  // namespace raptor
