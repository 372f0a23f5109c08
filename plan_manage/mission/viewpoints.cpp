#include "raptor/plan_manage/mission/viewpoints.h"

namespace raptor {
namespace {

bool isSeenFree(const Vec3& from, const Vec3& to, const Verifier& verifier) {
  Curve<3> line(0, {from, to - from});
  line.append(Vec3::Zero(), 1);
  return !verifier.firstViolation(line, 0);
}

}  // namespace

std::optional<Vec3> findViewpoint(const Vec3& here, const Vec3& unseen, const OccupancyGrid& grid,
                                  const Verifier& verifier, const Envelope& envelope, Random& random) {
  constexpr int kTries = 150;
  std::optional<Vec3> best;
  double best_score = -kInfinity;
  for (int i = 0; i < kTries; ++i) {
    const double distance = random.uniform(0.4, 2) * std::max(1.0, envelope.blindReach());
    Vec3 place = here + distance * heading(random.uniform(-kPi, kPi));
    place.z() += distance * random.uniform(-0.4, 0.4) * (i % 2);
    const Vec3 sight = unseen - place;
    const double steepness =
        (std::abs(sight.z()) + envelope.clearance.radius()) / (sight.head<2>().norm() + 1e-6);
    const double score = (hasObstacle(place, unseen, grid) ? -3 : 0) - 0.2 * distance -
                         3 * std::max(steepness - envelope.slope() / 2, 0.0) + random.uniform(0, 0.5);
    if (score > best_score && envelope.innerHeights().contains(place.z()) &&
        isSeenFree(here, place, verifier)) {
      best_score = score;
      best = place;
    }
  }
  return best;
}

std::optional<Vec3> findStandOff(const Vec3& here, double yaw, const Vec3& goal, const OccupancyGrid& grid,
                                 const Verifier& verifier, const Envelope& envelope) {
  const double slope = 0.8 * envelope.slope();
  const auto runFor = [&](double rise) { return std::abs(rise) / slope + envelope.blindReach(); };
  const Vec3 way = goal - here;
  const bool gentle = std::abs(way.z()) < envelope.resolution / 2 || way.head<2>().norm() >= runFor(way.z());
  if (gentle || isSeenFree(here, goal, verifier)) return std::nullopt;

  // Half of the climb on the way out, and half on the way back.
  const Vec3 middle = (here + goal) / 2;
  for (int i = 0; i < 12; ++i) {
    const int steps = (i + 1) / 2;
    const Vec3 direction = heading(yaw + (i % 2 == 0 ? 1 : -1) * steps * kPi / 6);
    const double run = runFor(way.z() / 2) + std::abs(direction.dot(way)) / 2 + envelope.blindReach() / 2;
    const Vec3 place = middle + direction * run;
    const Vec3 beyond = place + direction * envelope.clearance.inField(ClearanceModel::kAimedFor);
    if (!hasObstacle(here, beyond, grid) && envelope.fence.holds(here, beyond)) return place;
  }
  return std::nullopt;
}

}  // namespace raptor
