#pragma once

#include <queue>

#include "raptor/path_searching/route_space.h"

namespace raptor {

/// The global search: a weighted hybrid A* (Dolgov et al., 2008) over the long-term memory. A node has a
/// continuous place and a heading, and its strides are the longer, the more room there is. A stride climbs or
/// sinks only as far as the nodes before it could see, so ramps and spirals need no rule of their own. Costs
/// are in metres of straight flight.
class RouteSearch {
 public:
  enum class Outcome { kUnderWay, kFound, kNoRoute };

  /// `memory` and `grid` must outlive it. They may change between two calls of run().
  RouteSearch(const ObstacleMemory& memory, const OccupancyGrid& grid, Costmap::Rules rules,
              RouteQuery query);

  RouteSearch(const RouteSearch&) = delete;
  RouteSearch& operator=(const RouteSearch&) = delete;

  /// Goes on for at most `expansions` nodes.
  Outcome run(int expansions);
  int expanded() const { return expanded_; }

  /// Once it is found. Beyond the stage, it runs straight to the goal, whatever is in the way.
  const Path& route() const { return route_; }
  /// The length of the part that was searched; infinite if that is all of it.
  double searchedLength() const { return searched_length_; }

 private:
  struct Node {
    Vec3 position;
    double heading;  ///< of the stride that led here
    double cost;
    int parent;
    double level_for;  ///< m since the height last changed
    bool is_end = false;
    bool is_closed = false;
  };
  using Entry = std::pair<double, int>;

  double lossInTurn(double angle, double momentum) const;
  double turnCost(int from, double heading) const;
  uint64_t cellOf(const Node& node);
  void expand(int index);
  void gatherViewpoints(int index);
  void strideTowards(int from, double heading, double stride);
  bool open(int from, const Vec3& place, double heading, double surcharge);
  bool seesWayToGoal(int from, double heading);
  void shootAtGoal(int from);
  void shootByOneTurn();
  void finish(int last);

  RouteSpace space_;
  const RouteQuery& query_;
  double end_at_;               ///< the cost to go at which the stage ends
  double nearest_ = kInfinity;  ///< the least cost to go of any node so far
  int expanded_ = 0;
  std::vector<Node> nodes_;
  std::unordered_map<uint64_t, int> by_cell_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
  std::vector<VisibleSlopes::Viewpoint> viewpoints_;  ///< before the node that is being expanded
  Path route_;
  double searched_length_ = kInfinity;
};

}  // namespace raptor
