#include "raptor/plan_manage/replan/waypoints.h"

#include "raptor/plan_manage/replan/goal_placement.h"
#include "raptor/plan_manage/replan/leg.h"
#include "raptor/trajectory/minimum_snap.h"

namespace raptor {
namespace {

struct WaypointTuning {
  double judging_range = 3.5;  ///< m, within which depth is good enough to refuse a goal
  double thickening = 0.1;     ///< m of noise before a surface, for each metre beyond that
  size_t ahead = 4;            ///< waypoints that shape the curve
};
constexpr WaypointTuning kWaypointTuning;

}  // namespace

Waypoints::Waypoints(const Path& places, const PlannerSettings& settings)
    : settings_(settings), places_(places.begin(), places.end()), next_(places.front()) {}

void Waypoints::move(const Pose& change) {
  const bool was_moved = nextWasMoved();  // clear of obstacles, which stay where they are
  for (Vec3& place : places_) place = change * place;
  if (!was_moved || (next_ - places_.front()).norm() > settings_.goal_shift) next_ = places_.front();
}

bool Waypoints::advance(const Vec3& here, const ObstacleMemory& memory) {
  const int before = passed_;
  while (!nextIsLast() && (next_ - here).norm() < settings_.waypoint_radius &&
         !memory.isNearPath({here, next_}, memory.resolution())) {
    places_.pop_front();
    next_ = places_.front();
    ++passed_;
  }
  return passed_ > before;
}

bool Waypoints::clearNext(const Vec3& here, const WorldMap& map, const Envelope& envelope) {
  const Vec3& wanted = places_.front();
  const double range = (wanted - here).norm();
  if (range > std::max(settings_.horizon, kWaypointTuning.judging_range)) return true;
  const double reach = settings_.goal_shift +
                       kWaypointTuning.thickening * std::max(range - kWaypointTuning.judging_range, 0.0);
  const std::optional<Vec3> place = placeGoal(wanted, next_, here, reach, map.grid(), envelope);
  next_ = place.value_or(next_);
  return place || range > kWaypointTuning.judging_range ||
         map.hasUnseenPriorNear(wanted, reach + envelope.clearance.radius());
}

std::pair<Path, Vec3> Waypoints::reference(const Path& route, const Limits& limits) const {
  if (nextIsLast()) return {route, Vec3::Zero()};
  const Vec3& from = route[route.size() - 2];
  Path points{from, next_};
  const auto ahead = static_cast<ptrdiff_t>(std::min(places_.size(), kWaypointTuning.ahead));
  points.insert(points.end(), places_.begin() + 1, places_.begin() + ahead);
  std::vector<double> durations;  // the square root keeps legs of very different lengths from overshooting
  for (size_t i = 1; i < points.size(); ++i)
    durations.push_back(std::sqrt((points[i] - points[i - 1]).norm() + 0.1));
  const MinimumSnap curve(points, durations);

  const double speed = corneringSpeed(from, next_, points[2], settings_.waypoint_radius, limits);
  const Vec3 tangent = curve.at(1, 0, 1).normalized();
  // A long leg is flown straight, until its corner is near enough to matter.
  const bool rounds = route.size() == 2 && (next_ - from).norm() < 2 * settings_.horizon;
  return {rounds ? curve.trace(0, 8) : route, speed * (tangent.isZero() ? Vec3::UnitX() : tangent)};
}

}  // namespace raptor
