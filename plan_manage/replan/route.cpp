#include "raptor/plan_manage/replan/route.h"

namespace raptor {
namespace {

struct RouteUpkeep {
  // What one search covers.
  double stage = 40;      ///< m nearer to the waypoint than the vehicle has ever been
  double headroom = 10;   ///< m above and below the vehicle and the waypoint
  double overshoot = 1;   ///< m by which a plan may swing wider than the route
  int expansions = 1000;  ///< in one frame

  // When a route is stale.
  double stage_left = 20;  ///< m
  double off_route = 1.5;  ///< m
  double climb_lag = 0.6;  ///< m of height behind a ramp, as is the next
  double sink_lag = 0.3;

  // When to search, and what to take.
  double stale_period = 0.3;  ///< s between two searches, while the route is stale
  double period = 2;          ///< s, while it is only bent
  double least_gain = 1.5;    ///< m by which a route must beat one that is not stale, besides a tenth
  double least_pace = 0.08;   ///< of the cruising speed, below which any new route is worth a try
  double worth_waiting = 2;   ///< m that a way round someone who stands may add

  double at_rest = 0.15;  ///< m/s, as replans nudge a vehicle to and fro where it is to stop
  double pause = 0.25;    ///< s at a switchback

  // Reading the map.
  double floor_noise = 0.4;   ///< m by which far readings lie under a floor
  double gap_range = 3;       ///< m ahead, within which a narrow gap can be closed
  double at_waypoint = 1;     ///< m from the waypoint, within which no place is avoided
  double least_ramp = 3;      ///< m ahead over which the lag on a ramp is judged
  double shortest_leg = 0.2;  ///< m
};
constexpr RouteUpkeep kUpkeep;

/// The height below which space counts as solid, unless it was seen to be free. Under a floor nothing is ever
/// seen, so that would otherwise be the way past every wall. A goal may lie lower, as beyond a cliff, unless
/// the ground was seen right over it.
double groundFor(const Vec3& origin, const Vec3& goal, double goal_shift, const WorldMap& map) {
  const double ground = map.lowestSurface() + kUpkeep.floor_noise;
  const Path above{goal + goal_shift * Vec3::UnitZ(), Vec3(goal.x(), goal.y(), ground)};
  const bool is_buried = above.front().z() < ground && ground < origin.z() &&
                         map.memory().isNearPath(above, kUpkeep.floor_noise);
  return is_buried ? ground : std::min({ground, origin.z(), goal.z()}) - map.grid().resolution();
}

}  // namespace

Route::Route(const Inputs& now, const PlannerSettings& settings)
    : settings_(settings),
      origin_(now.state.position),
      first_frame_(now.map.frameCount()),
      follower_({origin_, now.waypoints.next()}) {}

void Route::move(const Pose& change) {
  origin_ = change * origin_;
  invalidate();
}

void Route::invalidate() {
  search_.reset();
  last_ = {};
}

void Route::advance(const Inputs& now) {
  nearest_ = std::min(nearest_, (now.waypoints.next() - now.state.position).norm());
  if (now.state.velocity.norm() > kUpkeep.at_rest) moved_at_ = now.time;
  follow(now, now.time - moved_at_ > kUpkeep.pause);
}

/// At a switchback, the ramp so far has shown more than was counted on, or less.
void Route::follow(const Inputs& now, bool has_paused) {
  if (follower_.advance(now.state.position, has_paused)) invalidate();
  path_ = follower_.ahead();
  path_.back() = now.waypoints.next();
}

bool Route::lagsOnRamp(const Inputs& now) const {
  const double ramp = std::max(kUpkeep.least_ramp, (path_[1] - path_[0]).norm());
  const Path ahead = slice(path_, 0, std::min(ramp, follower_.toSwitchback()));
  const double rise = ahead.back().z() - now.state.position.z();
  const double run = std::sqrt(std::max(square(length(ahead)) - square(rise), 0.0));
  const double lag = std::min(rise > 0 ? kUpkeep.climb_lag : kUpkeep.sink_lag, 0.05 + run / 5);
  return visibleSlopesOf(now.envelope).excess({run, 0, rise}, true) > lag &&
         !isKnownAround(ahead.back(), now.envelope.clearance.radius(), now.map.grid()) &&
         !now.envelope.isVouchedFor(ahead.back());
}

bool Route::isStale(const Inputs& now) const {
  const Envelope& envelope = now.envelope;
  const double searched = searched_length_ - follower_.progress();
  if (searched < kUpkeep.stage_left || (path_.size() > 2 && follower_.away() > kUpkeep.off_route) ||
      lagsOnRamp(now) || !envelope.fence.holds(path_[0], path_[1]))
    return true;
  // The end is left out, as a waypoint may be close to something.
  const double end = std::min(searched, length(path_) - settings_.goal_shift);
  const double clearance = envelope.calm_clearance.radius() - envelope.resolution / 2;
  return end > 0 && now.map.memory().isNearPath(slice(path_, 0, end), clearance);
}

bool Route::needsSearch(const Inputs& now) const {
  const double age = std::abs(now.time - last_.time) - last_.rest;
  if (search_ || age == kInfinity) return true;
  return age > kUpkeep.stale_period && (isStale(now) || (path_.size() > 2 && age > kUpkeep.period));
}

RouteQuery Route::queryFor(const Inputs& now) const {
  const Envelope& envelope = now.envelope;
  const Limits& cruise = envelope.cruise;
  const double half_turn = kPi / envelope.yaw.velocity + envelope.yaw.velocity / envelope.yaw.acceleration;
  RouteQuery query;
  query.start = now.state.position;
  query.velocity = now.state.velocity / cruise.velocity;
  query.facing = now.facing;
  query.goal = now.waypoints.next();
  query.goal_reach = settings_.goal_shift + envelope.clearance.toCentres(ClearanceModel::kWillPass);
  query.origin = origin_;
  query.max_detour = settings_.max_detour - kUpkeep.overshoot;
  query.stage = kUpkeep.stage + (query.goal - query.start).norm() - nearest_;
  query.radius = envelope.clearance.radius();
  query.slopes = visibleSlopesOf(envelope);
  query.braking_loss = square(cruise.velocity) / cruise.acceleration;
  query.yawing_loss = envelope.view().seesAllRound() ? 0 : cruise.velocity * half_turn;
  const auto [low, high] = std::minmax(query.start.z(), query.goal.z());
  query.heights = {std::max(envelope.innerHeights().low, low - kUpkeep.headroom),
                   std::min(envelope.innerHeights().high, high + kUpkeep.headroom)};
  query.fence = envelope.fence;
  query.clear_air = envelope.clear_air;
  query.ground = groundFor(origin_, query.goal, settings_.goal_shift, now.map);
  return query;
}

Costmap::Rules Route::rulesFor(const Inputs& now, const std::optional<Mover>& standing) const {
  const Vec3& here = now.state.position;
  ObstacleMemory suspects = now.map.likelyObstacles(here, now.envelope.view().range);
  blacklist_.addTo(suspects, first_frame_ + 1);
  if (standing) {  // who is not flown over
    const Vec3 corner(standing->radius, standing->radius, 0);
    const Vec3 top = (standing->height + kMoverTuning.headroom) * Vec3::UnitZ();
    VoxelBox::covering(Box(standing->position - corner, standing->position + corner + top),
                       suspects.resolution())
        .forEach([&](const Voxel& voxel) { suspects.insert(voxel); });
  }
  const ClearanceModel& clearance = now.envelope.calm_clearance;
  const Vec3 reach = Vec3::Constant(settings_.horizon);
  return {clearance.toCentres(ClearanceModel::kMayPass), clearance.toCentres(ClearanceModel::kWillPass),
          first_frame_, std::move(suspects), Box(here - reach, here + reach)};
}

Route::Search Route::search(const Inputs& now, const std::optional<Mover>& standing) {
  if (!search_)
    search_ = std::make_unique<RouteSearch>(now.map.memory(), now.map.grid(), rulesFor(now, standing),
                                            queryFor(now));
  const RouteSearch::Outcome outcome = search_->run(kUpkeep.expansions);
  if (outcome == RouteSearch::Outcome::kUnderWay) return Search::kUnderWay;
  const std::unique_ptr<RouteSearch> done = std::move(search_);
  const bool is_stuck = follower_.progress() - last_.progress <
                        kUpkeep.least_pace * now.envelope.cruise.velocity * (now.time - last_.time);
  last_ = {now.time, follower_.progress(), std::min(0.1 * done->expanded() / kUpkeep.expansions, 1.0)};
  if (outcome == RouteSearch::Outcome::kNoRoute) return Search::kNoRoute;

  const double added = length(done->route()) - length(path_);
  if (standing && added > kUpkeep.worth_waiting) return Search::kTooLong;
  if (is_stuck || added < -kUpkeep.least_gain - 0.1 * length(path_) || isStale(now)) {
    follower_ = RouteFollower(done->route());
    searched_length_ = done->searchedLength();
    last_.progress = 0;
    follow(now, false);
    blacklist_.yieldTo(path_, now.envelope.calm_clearance.radius(), now.envelope.resolution);
  }
  return Search::kDone;
}

void Route::avoid(const Vec3& place, const Vec3& aside, double resolution) {
  if ((place - path_.back()).norm() < kUpkeep.at_waypoint + aside.norm()) return;
  blacklist_.avoid(place, aside, resolution);
  invalidate();
}

bool Route::closeGapAhead(ClearanceModel::Fit fit, const Inputs& now) {
  const double clearance = now.envelope.calm_clearance.toCentres(fit);
  const double end = std::min(kUpkeep.gap_range, length(path_) - settings_.goal_shift);
  std::vector<double> narrow;
  for (double along = clearance / 2; along < end; along += now.envelope.resolution) {
    if (now.map.memory().isNear(pointAlong(path_, along), clearance)) narrow.push_back(along);
  }
  if (narrow.empty()) return false;
  const Vec3 place = pointAlong(path_, std::max(narrow[narrow.size() / 2], clearance));
  if (now.map.hasUnseenPriorNear(place, clearance)) return false;
  blacklist_.close(place, now.envelope.resolution);
  invalidate();
  return true;
}

Leg Route::leg(const Inputs& now) const {
  const Envelope& envelope = now.envelope;
  auto [path, passing] = now.waypoints.reference(path_, envelope.cruise);
  for (size_t i = 1; i + 1 < path.size(); ++i) path[i] = envelope.innerHeights().clamp(path[i]);

  const double rise = path.back().z() - path.front().z();
  const double before = visibleSlopesOf(envelope).brakeBefore(rise);
  const double to_brake = length(path) - before;
  const bool brakes_to_see = before > 0 && rise > envelope.resolution && now.waypoints.nextIsLast() &&
                             to_brake > kUpkeep.shortest_leg &&
                             !isKnownAround(path.back(), envelope.clearance.radius(), now.map.grid());
  const double to_stop = std::min(follower_.toSwitchback(), brakes_to_see ? to_brake : kInfinity);
  return legOf(path, passing, to_stop, settings_.horizon, envelope);
}

}  // namespace raptor
