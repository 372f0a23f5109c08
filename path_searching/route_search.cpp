#include "raptor/path_searching/route_search.h"

#include <utility>

namespace raptor {
namespace {

/// The vehicle runs on past a turn that begins where it is, but can slow down for a later one.
constexpr double kLaterMomentum = 0.5;

Vec3 levelPart(const Vec3& vector) { return {vector.x(), vector.y(), 0}; }

}  // namespace

RouteSearch::RouteSearch(const ObstacleMemory& memory, const OccupancyGrid& grid, Costmap::Rules rules,
                         RouteQuery query)
    : space_(memory, grid, std::move(rules), std::move(query)),
      query_(space_.query()),
      end_at_(space_.costToGo(query_.start) - query_.stage) {
  const bool moves = query_.velocity.head<2>().norm() > 0.2;
  const bool is_level = std::abs(query_.velocity.z()) < 0.07;
  nodes_.push_back(
      {query_.start, moves ? bearing(query_.velocity) : query_.facing, 0, -1, is_level ? kInfinity : 0});
  queue_.emplace(0, 0);
}

RouteSearch::Outcome RouteSearch::run(int expansions) {
  for (const int until = expanded_ + expansions; expanded_ < until;) {
    if (queue_.empty() || expanded_ >= kRouteTuning.most_expansions) return Outcome::kNoRoute;
    const int index = queue_.top().second;
    queue_.pop();
    if (std::exchange(nodes_[index].is_closed, true)) continue;
    if (nodes_[index].is_end || space_.costToGo(nodes_[index].position) <= end_at_) {
      finish(index);
      return Outcome::kFound;
    }
    expand(index);
    ++expanded_;
  }
  return Outcome::kUnderWay;
}

double RouteSearch::lossInTurn(double angle, double momentum) const {
  return momentum * query_.braking_loss * (1 - std::cos(angle)) +
         query_.yawing_loss * square(wrapAngle(angle) / kPi);
}

double RouteSearch::turnCost(int from, double heading) const {
  return lossInTurn(heading - nodes_[from].heading,
                    from == 0 ? std::min(query_.velocity.squaredNorm(), 1.0) : kLaterMomentum);
}

/// One node is kept for each cell of a stride's size. On a ramp, the heading decides what can follow.
uint64_t RouteSearch::cellOf(const Node& node) {
  const Vec3& place = node.position;
  const double size = space_.strideAt(place);
  const Voxel cell = voxelOf(Vec3(place.x(), place.y(), 2 * place.z()), size);
  const bool winds = node.level_for < kRouteTuning.level_run &&
                     levelPart(place - query_.start).norm() < kRouteTuning.winding_reach;
  const int quadrant = winds ? floorToInt(node.heading * 2 / kPi) & 3 : 4;
  uint64_t key = static_cast<uint64_t>(std::lround(size / space_.shortestStride())) * 8 + quadrant;
  for (int axis = 0; axis < 3; ++axis) key = key << 18 | (cell[axis] & 0x3FFFF);
  return key;
}

void RouteSearch::expand(int index) {
  const Node node = nodes_[index];
  const double stride = space_.strideAt(node.position);
  gatherViewpoints(index);
  const double to_go = space_.costToGo(node.position);
  if (to_go < std::max(nearest_, 3 * stride)) shootAtGoal(index);
  if (index == 0) shootByOneTurn();
  nearest_ = std::min(nearest_, to_go);

  const double step = 2 * kPi / kRouteTuning.headings;
  const double first = bearing(query_.goal - query_.start);
  for (int i = 0; i < kRouteTuning.headings; ++i) {
    const double heading = first + i * step;
    const bool is_sharp = std::abs(wrapAngle(heading - node.heading)) > 2.5 * step;
    if (!is_sharp || i % 2 == 0 || index == 0) strideTowards(index, heading, stride);
  }
  const Vec3 before = index == 0 ? query_.velocity : node.position - nodes_[node.parent].position;
  const bool is_vertical = before.head<2>().norm() < 0.1;
  for (const bool upwards : {true, false}) {
    const Vec3 place = node.position + (upwards ? stride : -stride) * Vec3::UnitZ();
    if (query_.heights.contains(place.z()) &&
        (query_.slopes.isVertical(upwards) || space_.isSeen(node.position, place)))
      open(index, place, node.heading, is_vertical ? 0 : query_.braking_loss);
  }
}

/// The node itself comes first. Its direction is left for the stride to fill in.
void RouteSearch::gatherViewpoints(int index) {
  constexpr size_t kMost = 12;
  viewpoints_.assign(1, {nodes_[index].position, Vec3::Zero()});
  for (; index > 0 && viewpoints_.size() < kMost; index = nodes_[index].parent)
    viewpoints_.push_back({nodes_[nodes_[index].parent].position, heading(nodes_[index].heading)});
}

/// Opens the level stride, and the steepest ones up and down. Where the level one is hindered, it opens
/// shorter ones too.
void RouteSearch::strideTowards(int from, double heading, double stride) {
  const Node node = nodes_[from];
  const VisibleSlopes& slopes = query_.slopes;
  const Vec3 forward = raptor::heading(heading);
  const Vec3 level = space_.slideClear(node.position + stride * forward, forward);
  viewpoints_.front().forward = forward;
  const HeightBand seen = slopes.heightsSeen(level, viewpoints_);
  const bool is_in_view = node.level_for > kRouteTuning.level_run || seen.contains(level.z()) ||
                          slopes.isVertical(level.z() > seen.high) || space_.isSeen(level);
  const bool is_clear = open(from, level, heading, is_in_view ? 0 : kRouteTuning.blind_rate * stride);

  for (const bool upwards : {true, false}) {
    const double side = upwards ? 1 : -1;
    const double room = side * ((upwards ? query_.heights.high : query_.heights.low) - level.z());
    double rise = std::min(slopes.edge(upwards) * stride, room);
    const double visible = side * ((upwards ? seen.high : seen.low) - level.z());
    if (visible < rise && !space_.isSeen(level + side * rise * Vec3::UnitZ())) rise = visible;
    if (rise > 0.05 * stride) open(from, level + side * rise * Vec3::UnitZ(), heading, 0);
  }
  if (!is_clear && stride > 1.5 * space_.shortestStride()) strideTowards(from, heading, stride / 2);
}

/// Returns false if an obstacle hinders the stride.
bool RouteSearch::open(int from, const Vec3& place, double heading, double surcharge) {
  const Node& parent = nodes_[from];
  const auto [cost, is_clear] = space_.price(parent.position, place);
  if (cost == kInfinity) return false;
  const bool is_ramp = place.z() != parent.position.z();
  if (is_ramp && parent.level_for > kRouteTuning.level_run) surcharge += kRouteTuning.ramp_start;
  const double turn = (is_ramp && from > 0 ? kRouteTuning.ramp_turns : 1) * turnCost(from, heading);
  const Node node{place, heading, parent.cost + cost + turn + surcharge, from,
                  is_ramp ? 0 : parent.level_for + (place - parent.position).norm()};

  const double priority = node.cost + kRouteTuning.greed * space_.costToGo(place);
  const auto [entry, is_new] = by_cell_.try_emplace(cellOf(node), static_cast<int>(nodes_.size()));
  if (is_new) {
    nodes_.push_back(node);
  } else {
    Node& rival = nodes_[entry->second];
    if (rival.is_closed || rival.cost + kRouteTuning.greed * space_.costToGo(rival.position) <= priority)
      return is_clear;
    rival = node;
  }
  queue_.emplace(priority, entry->second);
  return is_clear;
}

/// Whether the straight way from the node that is being expanded to the goal will show in time.
bool RouteSearch::seesWayToGoal(int from, double heading) {
  const Node& node = nodes_[from];
  const VisibleSlopes& slopes = query_.slopes;
  const Vec3 way = query_.goal - node.position;
  const bool goes_on =
      (from > 0 || query_.velocity.norm() > 0.3) && std::abs(wrapAngle(heading - node.heading)) < 1;
  if (std::abs(way.z()) < kRouteTuning.small_rise && space_.isSeen(query_.goal)) return true;
  // Braking for the goal pitches the view up, which helps a climb and hinders a descent.
  const double helped = std::min(way.z() / 2, goes_on ? kRouteTuning.braking_pitch * query_.braking_loss
                                                      : -std::min(way.z(), kRouteTuning.setting_off));
  if (slopes.excess(way, goes_on && node.level_for == 0) > kRouteTuning.height_slack + helped)
    return space_.isSeen(node.position, query_.goal);
  const bool is_level = node.level_for > kRouteTuning.level_run;
  if (slopes.isVertical(way.z() > 0) || (is_level && std::abs(way.z()) < kRouteTuning.height_slack))
    return true;

  viewpoints_.front().forward = raptor::heading(heading);
  const auto shows = [&](const Vec3& place, double spare) {
    const HeightBand seen = slopes.heightsSeen(place, viewpoints_);
    return (seen.low <= place.z() && place.z() <= seen.high + spare) || space_.isSeen(place);
  };
  return (goes_on || is_level || shows(node.position + clampNorm<3>(levelPart(way), 2 * query_.radius), 0)) &&
         (levelPart(way).norm() > 0.9 * slopes.range() || shows(query_.goal, way.z() > 0 ? helped : 0));
}

/// Opens the end of the search, if the straight way from the node to the goal can be seen and flown.
void RouteSearch::shootAtGoal(int from) {
  const Node node = nodes_[from];
  const Vec3 way = query_.goal - node.position;
  const double heading = way.head<2>().norm() > 0.1 ? bearing(way) : node.heading;
  if (!seesWayToGoal(from, heading)) return;

  const double to_go = space_.costToGo(node.position);
  const double spared = space_.isGoalInAnObstacle() ? query_.goal_reach : 0;
  const double searched = std::min(way.norm() - spared, to_go - end_at_);
  const Vec3 end = node.position + clampNorm<3>(way, std::max(searched, 0.0));
  const double loss = space_.costOfShot(node.position, end) + turnCost(from, heading);
  if (loss == kInfinity) return;
  const bool is_staged = searched < way.norm() - spared;
  nodes_.push_back({is_staged ? end : query_.goal, heading, node.cost + loss, from, 0, true});
  const bool is_best = loss < Costmap::kNearRate;  // so that nothing further need be expanded
  queue_.emplace(is_best ? node.cost + loss + to_go : node.cost + loss + kRouteTuning.greed * to_go,
                 static_cast<int>(nodes_.size()) - 1);
}

/// Where a long way is too steep, the search by itself would put off the winding until it is under the goal,
/// where a high one mostly has something. So this opens the best ramp with a single turn, if one is clear.
/// The turning points that make the way just long enough lie on an ellipse.
void RouteSearch::shootByOneTurn() {
  constexpr double kSpare = 1.05;
  const Vec3 way = query_.goal - query_.start;
  const double direct = levelPart(way).norm();
  const double run = kSpare * std::sqrt(square(query_.slopes.lengthOf(way)) - square(way.z()));
  if (direct < query_.slopes.range() || run <= kSpare * direct + 0.01 || run > 2 * direct) return;

  Node best{query_.start, 0, kInfinity, 0, 0};
  for (int i = 0; i < 2 * kRouteTuning.headings; ++i) {
    const double heading = bearing(way) + i * kPi / kRouteTuning.headings;
    const Vec3 forward = raptor::heading(heading);
    const double first = (square(run) - square(direct)) / (2 * (run - forward.dot(way)));
    const Vec3 turn = query_.start + first * (forward + way.z() / run * Vec3::UnitZ());
    const RouteSpace::Stride out = space_.price(query_.start, turn);
    const RouteSpace::Stride on = space_.price(turn, query_.goal);
    const double cost =
        out.cost + on.cost + turnCost(0, heading) +
        kRouteTuning.ramp_turns * lossInTurn(bearing(query_.goal - turn) - heading, kLaterMomentum);
    if (out.is_clear && on.is_clear && cost < best.cost) best = {turn, heading, cost, 0, 0};
  }
  if (best.cost == kInfinity) return;
  nodes_.push_back(best);
  nodes_.push_back({query_.goal, best.heading, best.cost, static_cast<int>(nodes_.size()) - 1, 0, true});
  queue_.emplace(best.cost, static_cast<int>(nodes_.size()) - 1);
}

void RouteSearch::finish(int last) {
  Path path;
  for (int index = last; index >= 0; index = nodes_[index].parent) path.push_back(nodes_[index].position);
  std::reverse(path.begin(), path.end());
  route_ = space_.shorten(path);
  if (route_.back() == query_.goal) return;
  searched_length_ = length(route_);
  route_.push_back(query_.goal);
}

}  // namespace raptor
