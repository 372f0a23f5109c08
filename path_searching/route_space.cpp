#include "raptor/path_searching/route_space.h"

namespace raptor {

RouteSpace::RouteSpace(const ObstacleMemory& memory, const OccupancyGrid& grid, Costmap::Rules rules,
                       RouteQuery query)
    : grid_(grid),
      costmap_(memory, std::move(rules)),
      query_(std::move(query)),
      shortest_stride_(std::max(4 * costmap_.resolution(), kRouteTuning.shortest_stride)) {}

double RouteSpace::costToGo(const Vec3& place) const {
  const Vec3 way = query_.goal - place;
  return query_.slopes.lengthOf(way) + kRouteTuning.climb_rate * std::abs(way.z());
}

/// From the straight line, seen from above.
double RouteSpace::strayOf(const Vec3& place) const {
  const Vec<2> line = (query_.goal - query_.origin).head<2>();
  const Vec<2> offset = (place - query_.origin).head<2>();
  return (offset - line * std::clamp(offset.dot(line) / std::max(line.squaredNorm(), 1e-9), 0.0, 1.0)).norm();
}

bool RouteSpace::staysInFence(const Vec3& from, const Vec3& to) const {
  return query_.fence.depthAt(from) < 0 || query_.fence.holds(from, to);
}

/// A start that is out of bounds may come back in.
bool RouteSpace::isInBounds(const Vec3& from, const Vec3& to) const {
  const auto within = [&](const auto& excess) { return excess(to) <= 0 || excess(to) < excess(from); };
  const auto beyond_detour = [&](const Vec3& place) { return strayOf(place) - query_.max_detour; };
  const auto beyond_fence = [&](const Vec3& place) {
    return query_.radius + costmap_.resolution() - query_.fence.depthAt(place);
  };
  return within(beyond_detour) && within(beyond_fence) && staysInFence(from, to) &&
         (to.z() >= std::min(query_.ground, from.z()) || isSeen(from, to));
}

bool RouteSpace::isOnCrest(double height) const {
  return height > std::max(query_.origin.z(), query_.goal.z()) + kRouteTuning.crest_room;
}

RouteSpace::Stride RouteSpace::price(const Vec3& from, const Vec3& to) {
  const RouteTuning& tuned = kRouteTuning;
  if (!isInBounds(from, to)) return {kInfinity, false};
  // Noise or drift may have put an obstacle right beside the vehicle, which must still get away.
  const bool is_wedged = from == query_.start && costmap_.rateAt(from) == kInfinity;
  const double obstacles =
      costmap_.costAlong(is_wedged ? Vec3(from + clampNorm<3>(to - from, query_.radius)) : from, to);
  if (obstacles == kInfinity) return {kInfinity, false};

  const double distance = (to - from).norm();
  const double rise = std::abs(to.z() - from.z());
  double rate = 1;
  if (obstacles > 0 && grid_.at(to) == odds::kUnknown) rate += tuned.shadow_rate;
  if (isOnCrest(to.z()) && costmap_.rateAt(to - tuned.crest_room * Vec3::UnitZ()) >= Costmap::kTightRate)
    rate += tuned.crest_rate;
  const double width = std::max(tuned.ramp_width, (query_.goal - query_.origin).head<2>().norm() / 2);
  if (rise > 0) rate += tuned.wide_ramp_rate * std::clamp(strayOf(to) - width, 0.0, 1.5);
  const double free_stray = tuned.free_stray + std::abs(query_.goal.z() - query_.origin.z());  // for a ramp
  const double aside = std::max(strayOf(to) - std::max(strayOf(from), free_stray), 0.0);
  return {rate * distance + tuned.climb_rate * rise + tuned.stray_rate * aside + obstacles,
          obstacles < Costmap::kTightRate * costmap_.resolution() + Costmap::kNearRate * distance};
}

double RouteSpace::costOfShot(const Vec3& from, const Vec3& to) {
  const bool is_open = staysInFence(from, to) && (query_.goal.z() >= query_.ground || isSeen(from, to));
  return is_open ? costmap_.costAlong(from, to) : kInfinity;
}

double RouteSpace::strideAt(const Vec3& place) {
  return shortest_stride_ * (costmap_.isInEmptyBlock(place) ? 4 : costmap_.rateAt(place) == 0 ? 2 : 1);
}

Vec3 RouteSpace::slideClear(const Vec3& place, const Vec3& forward) {
  const Vec3 left = costmap_.resolution() * Vec3::UnitZ().cross(forward);
  Vec3 best = place;
  double least = costmap_.rateAt(place);
  for (const int steps : {1, -1, 2, -2}) {
    if (least < Costmap::kTightRate) break;
    if (const double rate = costmap_.rateAt(place + steps * left); rate < least)
      std::tie(least, best) = std::pair(rate, place + steps * left);
  }
  return best;
}

bool RouteSpace::isSeen(const Vec3& from, const Vec3& to) const {
  const int steps = static_cast<int>((to - from).norm() / query_.radius) + 1;
  for (int i = steps; i > 0; --i) {
    if (!isSeen(from + (to - from) * i / steps)) return false;
  }
  return true;
}

/// Whether the shortcut between two points of `path` can be seen, turns no more sharply on a ramp, passes no
/// lower over a crest, and puts off no steep climb or descent.
bool RouteSpace::keepsRamp(const Path& path, size_t from, size_t to) const {
  constexpr double kLost = 0.15;  // m of height
  const Vec3 way = path[to] - path[from];
  const bool under_way = from > 0 && way.dot(path[from] - path[from - 1]) > 0;
  if (query_.slopes.excess(way, under_way) > kRouteTuning.height_slack && !isSeen(path[from], path[to]))
    return false;
  const bool is_ramp = std::abs(path[to].z() - path[from - std::min<size_t>(from, 3)].z()) > 2 * kLost;
  const Vec3 first = (path[from + 1] - path[from]).normalized();
  if (is_ramp && from > 0 && !under_way && first.dot(way.normalized()) < 0.8) return false;

  const bool is_steep = query_.slopes.excess(way + way.z() * Vec3::UnitZ(), true) > kLost;
  const double top = std::max(path[from].z(), path[to].z());
  for (size_t i = from + 1; i < to; ++i) {
    const double share = std::clamp((path[i] - path[from]).dot(way) / way.squaredNorm(), 0.0, 1.0);
    const double ahead = (path[i].z() - path[from].z() - share * way.z()) * (way.z() > 0 ? 1 : -1);
    if ((is_steep && ahead > kLost) || (isOnCrest(top) && path[i].z() > top + kLost)) return false;
  }
  return true;
}

Path RouteSpace::shorten(const Path& path) {
  constexpr double kClosed = 1e3;  // m, as the way out of an obstacle, or to a goal in one, has to be
  std::vector<double> costs{0};
  for (size_t i = 1; i < path.size(); ++i)
    costs.push_back(costs.back() + std::min(costmap_.costAlong(path[i - 1], path[i]), kClosed));
  const auto joins = [&](size_t from, size_t to) {
    return keepsRamp(path, from, to) && staysInFence(path[from], path[to]) &&
           costmap_.costAlong(path[from], path[to]) <= costs[to] - costs[from] + Costmap::kNearRate;
  };
  Path shorter{path.front()};
  for (size_t from = 0; from + 1 < path.size();) {
    size_t to = path.size() - 1;
    while (to > from + 1 && !joins(from, to)) --to;
    shorter.push_back(path[from = to]);
  }
  return shorter;
}

}  // namespace raptor
