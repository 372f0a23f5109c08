#include "raptor/plan_manage/mission/viewpoints.h"

#include "raptor/plan_manage/mission/goal_tuning.h"

namespace raptor {

std::optional<Vec3> findViewpoint(const Vec3& here, const Vec3& unseen, const OccupancyGrid& grid,
                                  const Verifier& verifier, const Envelope& envelope, Random& random) {
  std::optional<Vec3> best;
  double best_score = -kInfinity;
  for (int i = 0; i < kGoalTuning.viewpoints; ++i) {
    const double distance = random.uniform(0.4, 2) * std::max(1.0, envelope.blindReach());
    Vec3 place = here + distance * heading(random.uniform(-kPi, kPi));
    place.z() += distance * random.uniform(-0.4, 0.4) * (i % 2);
    const Vec3 sight = unseen - place;
    const double steepness =
        (std::abs(sight.z()) + envelope.clearance.radius()) / (sight.head<2>().norm() + 1e-6);
    const double score = (hasObstacle(place, unseen, grid) ? -3 : 0) - 0.2 * distance -
                         3 * std::max(steepness - envelope.rig.slope(sight.z() > 0) / 2, 0.0) +
                         random.uniform(0, 0.5);
    if (score > best_score && envelope.innerHeights().contains(place.z()) &&
        verifier.isSeenFree(here, place)) {
      best_score = score;
      best = place;
    }
  }
  return best;
}

std::optional<Vec3> findMoreRoom(const Vec3& here, const OccupancyGrid& grid, const Verifier& verifier,
                                 const Envelope& envelope) {
  Vec3 away = Vec3::Zero();
  VoxelBox::around(here, envelope.blindHeight(), envelope.resolution).forEach([&](const Voxel& voxel) {
    if (odds::isObstacle(grid.at(voxel))) away += (here - centreOf(voxel, envelope.resolution)).normalized();
  });
  std::optional<Vec3> best;
  double most = 0;
  VoxelBox{Voxel::Constant(-2), Voxel::Constant(5)}.forEach([&](const Voxel& step) {
    const Vec3 move = step.cast<double>() * 0.7 * envelope.resolution;
    if (move.dot(away) > most && verifier.isSeenFree(here, here + move))
      std::tie(most, best) = std::pair(move.dot(away), Vec3(here + move));
  });
  return best;
}

void Trail::add(const Vec3& place) {
  if (places_.empty() || (place - places_.back()).norm() > kGoalTuning.trail_spacing)
    places_.push_back(place);
  if (places_.size() > kGoalTuning.trail_places) places_.erase(places_.begin());
}

std::optional<Vec3> Trail::wayBack(const Vec3& here, const Verifier& verifier) const {
  const auto place = std::find_if(places_.begin(), places_.end(), [&](const Vec3& before) {
    return (before - here).norm() > 0.25 && verifier.isSeenFree(here, before);
  });
  return place == places_.end() ? std::nullopt : std::optional(*place);
}

}  // namespace raptor
