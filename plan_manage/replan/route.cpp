#include "raptor/plan_manage/replan/route.h"

#include "raptor/bspline_opt/dynamic_costs.h"
#include "raptor/path_searching/guide_search.h"
#include "raptor/plan_manage/replan/goal_placement.h"
#include "raptor/trajectory/minimum_snap.h"

namespace raptor {
namespace {

constexpr size_t kWaypointsAhead = 4;  // that shape the reference

Slopes slopesOf(const Rig& rig) {
  const auto steepest = [&](bool upwards) {
    return rig.vertical(upwards) != nullptr ? kInfinity : rig.slope(upwards);
  };
  return {steepest(true), steepest(false)};
}

}  // namespace

Route::Route(const Path& waypoints, const PlannerSettings& settings)
    : settings_(settings), waypoints_(waypoints.begin(), waypoints.end()), aim_(waypoints.front()) {}

void Route::move(const Pose& change) {
  for (Vec3& waypoint : waypoints_) waypoint = change * waypoint;
  aim_ = waypoints_.front();
  dropGuide();
}

void Route::advance(const State<3>& state, const WorldMap& map, const Envelope& envelope) {
  const Vec3& here = state.position;
  const ObstacleMemory& memory = map.memory();
  while (!nextIsLast() && (aim_ - here).norm() < settings_.waypoint_radius &&
         !isBlocked(memory, {here, aim_}, envelope.resolution)) {
    waypoints_.pop_front();
    aim_ = waypoints_.front();
    ++passed_;
    shunned_.clear();
    dropGuide();
  }
  if (!ramp_.points().empty()) return;

  // The ends are left out, as the vehicle and a goal may both be close to something.
  const auto blockedBetween = [&](const Path& path, double from, double clearance) {
    const double to = length(path) - settings_.goal_shift;
    return from < to && isBlocked(memory, slice(path, from, to), clearance);
  };
  const Path straight{here, aim_};
  const bool fenced_off = !envelope.fence.holds(here, aim_);
  if (guide_.empty()) {
    // What lies beyond the sensor's range is known from before, and the roadmap would not reach it in time.
    const double beyond = std::max(settings_.horizon, envelope.view().range) + 2;
    wants_guide_ |= fenced_off || blockedBetween(straight, beyond, envelope.clearance.radius());
    return;
  }
  const Projection place = project(slice(guide_, 0, 3), here);
  guide_ = slice(guide_, place.along, length(guide_));
  if (!fenced_off && !isBlocked(memory, straight, envelope.clearance.toCentres(ClearanceModel::kMayPass))) {
    guide_.clear();
  } else if (place.away > 1.5 ||
             blockedBetween(guide_, 0, envelope.calm_clearance.radius() - envelope.resolution / 2) ||
             isBlocked(memory, {here, guide_.front()}, envelope.resolution)) {
    wants_guide_ = true;
  }
}

bool Route::easeSlope(const State<3>& state, double yaw, const WorldMap& map, const Verifier& verifier,
                      const Envelope& envelope) {
  const Path before = ramp_.points();
  const bool was_to_stop = ramp_.stops();
  const Vec3 ahead = guide_.size() > 2 ? guide_[1] : aim_;
  ramp_.update(state, yaw, before.empty() ? ahead : Vec3(ramp_.summit()), map, verifier, envelope);
  if (!before.empty() && ramp_.points().empty()) wants_guide_ = !std::exchange(guide_, {}).empty();
  return was_to_stop && before.size() == 1 && ramp_.points() != before;
}

bool Route::clearWaypoint(const Vec3& here, const WorldMap& map, const Envelope& envelope) {
  constexpr double kJudgingRange = 3.5;  // m, within which depth is good enough to refuse a goal
  constexpr double kThickening = 0.1;    // m of noise before a surface, for each metre beyond that
  const Vec3& wanted = waypoints_.front();
  const double range = (wanted - here).norm();
  if (range > std::max(settings_.horizon, kJudgingRange)) return true;
  const double reach = settings_.goal_shift + kThickening * std::max(range - kJudgingRange, 0.0);
  const std::optional<Vec3> place = placeGoal(wanted, aim_, here, reach, map.grid(), envelope);
  aim_ = place.value_or(aim_);
  return place || range > kJudgingRange;
}

bool Route::searchGuide(const State<3>& state, const WorldMap& map, const Envelope& envelope) {
  // The goal may yet be moved clear of something, so it is enough to come to where that could take it.
  const double near_goal = settings_.goal_shift + envelope.clearance.toCentres(ClearanceModel::kWillPass) +
                           envelope.resolution / 2;
  GuideQuery query{state.position,
                   aim_,
                   clampNorm<3>(state.velocity / envelope.cruise.velocity * 2, 1),
                   envelope.calm_clearance.toCentres(ClearanceModel::kWillPass),
                   slopesOf(envelope.rig),
                   near_goal,
                   envelope.innerHeights(),
                   map.likelyObstacles(),
                   envelope.fence};
  query.suspects.insert(query.suspects.end(), shunned_.begin(), shunned_.end());
  guide_ = findGuide(map.memory(), query).value_or(Path());
  if (guide_.empty()) {  // no way is sure to be passable, so take one that may be
    query.clearance = envelope.calm_clearance.toCentres(ClearanceModel::kMayPass);
    query.suspects.clear();
    shunned_.clear();
    guide_ = findGuide(map.memory(), query).value_or(Path());
  }
  wants_guide_ = false;
  return !guide_.empty();
}

void Route::shun(const Vec3& place, double resolution) {
  constexpr double kReach = 1;  // m above and below: a gap that is too narrow is so at any height nearby
  if ((place - aim_).norm() < kReach) return;
  const Vec3 reach(0, 0, kReach);
  VoxelBox::covering(Box(place - reach, place + reach), resolution).forEach([&](const Voxel& voxel) {
    shunned_.push_back(voxel);
  });
  wants_guide_ = true;
}

/// No faster than a turn within the waypoint's radius allows, or a stop on the next leg.
double Route::corneringSpeed(const Vec3& from, const Vec3& corner, const Vec3& to,
                             const Limits& limits) const {
  const Vec3 in = (corner - from).normalized();
  const Vec3 out = (to - corner).normalized();
  const double cornering =
      std::sqrt(4 * limits.acceleration * settings_.waypoint_radius) / ((out - in).norm() + 1e-6);
  const double stopping = std::sqrt(limits.acceleration * (to - corner).norm());
  return std::max(std::min({limits.velocity, cornering * (1 + in.dot(out)) / 2, stopping}),
                  limits.velocity / 10);
}

std::pair<Path, Vec3> Route::reference(const Vec3& here, const Limits& limits) const {
  if (nextIsLast()) return {{here, aim_}, Vec3::Zero()};  // one leg from rest to rest is a straight line
  Path points{here, aim_};
  const auto ahead = static_cast<ptrdiff_t>(std::min(waypoints_.size(), kWaypointsAhead));
  points.insert(points.end(), waypoints_.begin() + 1, waypoints_.begin() + ahead);
  std::vector<double> durations;  // the square root keeps legs of very different lengths from overshooting
  for (size_t i = 1; i < points.size(); ++i)
    durations.push_back(std::sqrt((points[i] - points[i - 1]).norm() + 0.1));
  const MinimumSnap curve(points, durations);

  const double speed = corneringSpeed(here, aim_, points[2], limits);
  const Vec3 tangent = curve.at(1, 0, 1).normalized();
  // A long leg is flown straight, until its corner is near enough to matter.
  const bool near = (aim_ - here).norm() < 2 * settings_.horizon;
  return {near ? curve.trace(0, 8) : Path{here, aim_}, speed * (tangent.isZero() ? Vec3::UnitX() : tangent)};
}

Leg Route::leg(const Vec3& here, const Envelope& envelope) const {
  auto [path, passing] = reference(here, envelope.cruise);
  const Path& turn = ramp_.points();
  const bool guided = !guide_.empty() && turn.empty();
  if (!turn.empty()) {
    path = {here, turn.front()};
    const Vec3 next = turn.size() > 1 ? turn.back() : ramp_.summit();
    const double speed =
        ramp_.stops() && turn.size() == 1 ? 0 : corneringSpeed(here, turn.front(), next, envelope.cruise);
    passing = speed * (turn.size() > 1 ? next - turn.front() : turn.front() - here).normalized();
  } else if (guided) {
    path = guide_;
    path.front() = here;
    path.back() = aim_;
  } else if (path.size() == 2) {
    path = climbEarly(here, aim_, envelope);
  }
  for (size_t i = 1; i + 1 < path.size(); ++i) path[i] = envelope.innerHeights().clamp(path[i]);
  const double total = length(path);
  const double horizon = settings_.horizon;
  if (total <= horizon) return {path, {turn.empty() ? aim_ : turn.front(), passing}, guided};

  const Path rest = slice(path, horizon, total);
  const double speed =
      std::min(FeasibilityCost::kSpeedShare * envelope.cruise.velocity,
               std::sqrt(passing.squaredNorm() + 1.6 * envelope.cruise.acceleration * (total - horizon)));
  const Vec3 forward = (pointAlong(rest, 1) - rest.front()).normalized();
  const double straight_on = guided ? (rest[1] - rest[0]).norm() / 4 : total - horizon;
  return {slice(path, 0, horizon), {rest.front(), std::max(speed, 0.05) * forward, straight_on}, guided};
}

}  // namespace raptor
